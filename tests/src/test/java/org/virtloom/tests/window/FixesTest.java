package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.NetworkStop;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Done;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.operation.TestHost;
import org.virtloom.ui.fleet.HostViewModel;

/** The buttons that fix what a check or a failed start has found, on the built-in driver. */
@Tag("lifecycle")
class FixesTest {
    private static final String NIC = "<interface type='network'><source network='lab'/></interface>";
    private static final String NETWORK = "<network><name>lab</name></network>";

    @TempDir
    Path home;

    @Test
    void aFailedStartOffersItsFixAndPendingChangesAShutdown() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", NIC, ""), NETWORK)) {
            app.select("web");
            JobSteps.behindItsBack(
                            app,
                            "web",
                            (driver, domain) -> driver.call(new DomainDestroy(Refs.to(domain)))
                                    .thenCompose(off -> stopNetworks(driver)))
                    .join();
            app.click("#start");
            app.awaitText("#machine-banners", "web could not start", "The network lab is not active");
            app.click("#fix-and-start");
            JobSteps.awaitJob(app, 3, "DONE Start web");

            JobSteps.behindItsBack(
                            app,
                            "web",
                            (driver, domain) -> driver.call(new DomainGetXml(Refs.to(domain), Flags.Xml.INACTIVE))
                                    .thenCompose(xml -> driver.call(new DomainDefine(
                                            xml.replace("</devices>", "<sound model='ich9'/></devices>"), 0))))
                    .join();
            app.awaitText("#machine-banners", "after shutdown and start", "ich9");
            app.click("#shut-down-and-start");
            JobSteps.awaitJob(app, 4, "DONE", "Shut down and started again");
            Waits.await().until(() -> !app.shows("#shut-down-and-start"));
        }
    }

    @Test
    void aMigrationsBlockersAreFixedFromItsChecks() throws IOException {
        String snapshot =
                "<test:domainsnapshot xmlns:test='http://libvirt.org/schemas/domain/test/1.0'><name>s1</name><state>shutoff</state><creationTime>1</creationTime><active>1</active></test:domainsnapshot>";
        String pool =
                "<pool type='dir'><name>images</name><target><path>/images</path></target><volume><name>own.qcow2</name><capacity>65536</capacity></volume></pool>";
        try (App app = MigrationSteps.onTwoHosts(
                home,
                host("east", JobSteps.domain("web", NIC + TestHost.disk("/images/own.qcow2", "vdz"), snapshot) + pool),
                host(
                        "west",
                        JobSteps.domain("web", "", "")
                                .replace("</name>", "</name><uuid>" + UUID.randomUUID() + "</uuid>")))) {
            MigrationSteps wizard = new MigrationSteps(app);
            wizard.connect("west");
            HostViewModel west =
                    App.onFx(() -> app.services().fleet().host("west").orElseThrow());
            App.onFx(() -> west.connection().read(FixesTest::stopNetworks)).join();
            app.select("web");
            app.click("#migrate");
            wizard.choose("west");
            app.awaitText("#checks-verdict", "web cannot move to west");
            assertThat(app.text("#checks")).doesNotContain("different hosts");

            app.click("#fix-start-network");
            CheckSteps.awaitAmongAll(app, "The network lab is active on west");
            app.click("#fix-use-name");
            app.awaitText("#checks", "The name web-2 is free");
            app.click("#fix-restart-to-move");
            app.awaitText("#checks", "will move with it", "web will be down");
            assertThat(app.text("#checks")).doesNotContain("Blocker");
        }
    }

    private String host(String name, String machine) throws IOException {
        return "test://" + Files.writeString(home.resolve(name + ".xml"), "<node>" + machine + NETWORK + "</node>");
    }

    private static CompletableFuture<Done> stopNetworks(Driver driver) {
        return driver.call(new ListNetworks(0)).thenCompose(networks -> driver.call(new NetworkStop(networks.get(0))));
    }
}
