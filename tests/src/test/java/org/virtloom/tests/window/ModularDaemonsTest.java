package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.calls.GetPoolCapabilities;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolLifecycleEvent;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolSetAutostart;
import org.virtloom.connection.calls.SubscribeToPools;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.wire.Event;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.ModularHost;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;

/** A host with a daemon for each driver, as Fedora, RHEL and openSUSE have. */
@LabTest(modular = true)
@Tag("faults")
class ModularDaemonsTest {
    private static final String STORAGE = "virtstoraged";

    @TempDir
    Path home;

    private ModularHost modular;
    private LabHost host;

    @BeforeEach
    void start() {
        modular = ModularHost.start();
        host = modular.host();
    }

    @AfterEach
    void stop() {
        modular.close();
    }

    @Test
    void firstCallsThatComeTogetherMakeOneConnectionAndCrashNothing() {
        modular.startDaemon(STORAGE);
        for (int round = 0; round < 12; round++) {
            try (Driver driver = Drivers.open(host.uri())) {
                CompletableFuture.allOf(
                                driver.call(new SubscribeToPools(0)),
                                driver.call(new SubscribeToPools(1)),
                                driver.call(new ListPools(0)),
                                driver.call(new ListPools(2)),
                                driver.call(new GetPoolCapabilities()))
                        .join();
                assertThat(modular.clientsOf(STORAGE)).isOne();
            }
            Waits.eventually(() -> assertThat(modular.clientsOf(STORAGE)).isZero());
        }
        assertThat(host.isDaemonAlive()).isTrue();
    }

    @Test
    void anAbsentDaemonIsNamedAndItsPageWorksOnceItRuns() {
        try (App app = App.connectedTo(home, host.uri())) {
            HostSteps steps = new HostSteps(app);
            steps.open(HostPage.NETWORKS);
            app.awaitText(".root", "systemctl enable --now virtnetworkd.socket");
            steps.open(HostPage.STORAGE);
            app.awaitText(".root", "systemctl enable --now virtstoraged.socket");
            modular.startDaemon(STORAGE);
            makePool("first");
            app.click("#reload");
            steps.awaitRow("#pools", "first");
            makePool("announced");
            steps.awaitRow("#pools", "announced");
        }
    }

    @Test
    void aRestartedDaemonIsReachedAgainWithItsEvents() throws IOException {
        modular.startDaemon(STORAGE);
        makePool("kept");
        try (Driver driver = Drivers.open(host.uri())) {
            List<Event> events = new CopyOnWriteArrayList<>();
            driver.addEventListener(events::add);
            driver.call(new SubscribeToPools(0)).join();
            PoolRef pool = driver.call(new PoolLookup("kept")).join();

            modular.stopDaemon(STORAGE);
            assertThat(Failures.of(Waits.failureOf(driver.call(new ListPools(0))))
                            .cause()
                            .toString())
                    .contains("virtstoraged.socket");
            modular.startDaemon(STORAGE);
            assertThat(driver.call(new ListPools(0)).join()).containsExactly(pool);

            modular.stopDaemon(STORAGE);
            modular.startDaemon(STORAGE);
            driver.call(new PoolSetAutostart(pool, true)).join();
            assertThat(host.virsh("pool-list", "--all", "--autostart", "--name"))
                    .isEqualTo("kept");
            Waits.eventually(() -> {
                makePool("later");
                assertThat(events).hasAtLeastOneElementOfType(PoolLifecycleEvent.class);
            });
            assertThat(driver.closed()).isNotDone();
        }
        Waits.eventually(() -> assertThat(modular.clientsOf(STORAGE)).isZero());
    }

    @Test
    void aMachineThatNeedsAnAbsentDaemonSaysWhich() {
        try (LabGuest guest = LabGuest.define(
                        host, "networked", "<interface type='network'><source network='default'/></interface>");
                App app = App.connectedTo(home, host.uri())) {
            app.select(guest.name());
            app.click("#start");
            JobSteps.awaitJob(app, 1, "FAILED", "systemctl enable --now virtnetworkd.socket");
        }
    }

    private void makePool(String name) {
        host.virsh(
                "pool-define-as",
                name,
                "dir",
                "--target",
                host.folder().resolve(name).toString());
    }
}
