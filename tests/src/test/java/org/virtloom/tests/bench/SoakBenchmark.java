package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.window.App;
import org.virtloom.ui.fleet.HostViewModel;

/** Many reconnects and events, after which the window must agree with virsh and hold no more than before. */
@LabTest
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class SoakBenchmark {
    private static final int RECONNECTS = 200;
    private static final int EVENTS_EACH = 100;
    private static final int WARM_UP = 400;
    private static final double HEAP_SLACK_MEGABYTES = 3;

    private final Random random = new Random(8);

    @TempDir
    Path home;

    @Test
    void nothingDriftsAndNothingLeaks(LabHost lab) throws IOException {
        // All connections share the daemon's default test host for as long as one of them is open.
        try (Driver other = Drivers.open(lab.testDriverUri("/default"));
                CuttingRelay relay = new CuttingRelay(lab);
                App app = App.connectedTo(home, "test+tcp://127.0.0.1:" + relay.port() + "/default")) {
            HostViewModel host = App.onFx(() -> app.services().fleet().hosts().get(0));
            app.select("test");
            // Long enough to fill Activity, which is bounded.
            rounds(WARM_UP, other, relay, app, host);
            Footprint before = Footprint.now();
            long logged = App.onFx(() -> app.services().fleet().activity().count());
            rounds(RECONNECTS, other, relay, app, host);

            List<String> virsh = Commands.output("virsh", "-q", "-c", lab.testDriverUri("/default"), "list", "--all")
                    .lines()
                    .map(line -> line.strip().replaceFirst("^\\S+\\s+", "").replaceFirst("\\s+", " "))
                    .toList();
            eventually(() -> assertThat(App.onFx(() -> host.machines().stream()
                            .map(machine -> machine.name() + " "
                                    + machine.domain().state().virshWord())
                            .toList()))
                    .containsExactlyInAnyOrderElementsOf(virsh));
            eventually(() -> assertThat(Footprint.now())
                    .matches(
                            now -> now.threads() <= before.threads()
                                    && now.descriptors() <= before.descriptors()
                                    && now.heapMegabytes() <= before.heapMegabytes() + HEAP_SLACK_MEGABYTES,
                            "no more than " + before));
            System.out.printf(
                    "%d reconnects and %d events heard; %d domains as virsh lists them%nbefore: %s%nafter:  %s%n",
                    RECONNECTS,
                    App.onFx(() -> app.services().fleet().activity().count()) - logged - 2 * RECONNECTS,
                    virsh.size(),
                    before,
                    Footprint.now());

            long start = System.nanoTime();
            relay.freeze();
            awaitState(host, ConnectionState.LOST);
            System.out.printf("a dead link was noticed after %.1f s%n", (System.nanoTime() - start) / 1e9);
        }
    }

    private void rounds(int count, Driver other, CuttingRelay relay, App app, HostViewModel host) throws IOException {
        for (int round = 0; round < count; round++) {
            long heard = App.onFx(() -> app.services().fleet().activity().count());
            change(other, EVENTS_EACH);
            Waits.await()
                    .until(() ->
                            App.onFx(() -> app.services().fleet().activity().count()) >= heard + EVENTS_EACH);
            change(other, 5);
            relay.cutSparingTheDaemon();
            awaitState(host, ConnectionState.LOST);
            change(other, 5);
            app.robot.interact(host::connect);
            change(other, 5);
            awaitState(host, ConnectionState.CONNECTED);
        }
    }

    /** Each change is one event. */
    private void change(Driver driver, int count) {
        for (int done = 0; done < count; done++) {
            UUID uuid = new UUID(1, random.nextInt(60));
            Optional<Domain> found = new Domains(driver).read(uuid).join();
            if (found.isEmpty()) {
                driver.call(new DomainDefine(
                                "<domain type='test'><name>vm-%d</name><uuid>%s</uuid><memory>1024</memory><os><type>hvm</type></os></domain>"
                                        .formatted(uuid.getLeastSignificantBits(), uuid),
                                0))
                        .join();
            } else if (!found.get().state().isActive() && random.nextBoolean()) {
                driver.call(new DomainUndefine(Refs.to(found.get()), 0)).join();
            } else {
                LifecycleAction action = switch (found.get().state()) {
                    case RUNNING -> LifecycleAction.PAUSE;
                    case PAUSED -> random.nextBoolean() ? LifecycleAction.RESUME : LifecycleAction.FORCE_OFF;
                    default -> LifecycleAction.START;
                };
                new Lifecycle(driver).perform(action, found.get()).join();
            }
        }
    }

    private static void awaitState(HostViewModel host, ConnectionState state) {
        Waits.await().until(() -> App.onFx(() -> host.is(state)));
    }
}
