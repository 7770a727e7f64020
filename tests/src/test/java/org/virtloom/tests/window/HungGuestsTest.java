package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/** Guests whose QEMU is stopped do not respond, and each blocks a call for ever. */
@LabTest
@Tag("faults")
class HungGuestsTest {
    @TempDir
    Path home;

    @Test
    void tenHungGuestsAreMarkedAndHoldNothingElseUp() throws IOException {
        try (LabHost host = LabHost.start()) {
            List<LabGuest> hung = IntStream.range(0, 10)
                    .mapToObj(number -> paused(host, "hung-" + number))
                    .toList();
            LabGuest healthy = paused(host, "healthy");
            try (App app = App.connectedTo(home, host.uri())) {
                app.select("healthy");
                awaitDiskFigures(app, "hung-9");
                List<LabHost.Hang> hangs = new ArrayList<>();
                for (LabGuest guest : hung) {
                    hangs.add(host.hang(guest.name()));
                }
                try {
                    hung.forEach(guest -> awaitState(app, guest.name(), "Not responding"));
                    // A new connection finds them too, by the calls that the last one left behind.
                    HostViewModel connection = JobSteps.machine(app, "healthy").host();
                    app.robot.interact(() -> {
                        connection.disconnect();
                        connection.connect();
                    });
                    hung.forEach(guest -> awaitState(app, guest.name(), "Not responding"));
                    app.select("healthy");
                    MachineViewModel first = JobSteps.machine(app, "hung-0");
                    assertThat(App.onFx(() -> first.sample().getValue())).isEqualTo(Sample.NONE);
                    awaitDiskFigures(app, "healthy");
                    app.click("#resume");
                    JobSteps.awaitJob(app, 1, "DONE");
                    assertThat(healthy.state()).startsWith("running");

                    app.select("hung-0");
                    assertThat(app.isEnabled("#resume")).isFalse();
                    app.awaitText(".root", "The machine is not responding");
                    assertOthersAreNotLocked(app, healthy, hung.get(0));
                    Futures.all(hung.subList(0, 9).stream()
                                    .map(guest -> JobSteps.behindItsBack(
                                            app,
                                            guest.name(),
                                            (driver, domain) -> driver.call(new DomainDestroy(Refs.to(domain)))))
                                    .toList())
                            .join();
                    awaitState(app, "hung-0", "Shut off");
                    awaitState(app, "hung-9", "Not responding");
                } finally {
                    hangs.forEach(LabHost.Hang::close);
                }
                awaitState(app, "hung-9", "Paused");
                awaitDiskFigures(app, "hung-9");
                assertThat(app.text("#notices")).isEmpty();
            }
        }
    }

    private static void assertOthersAreNotLocked(App app, LabGuest healthy, LabGuest hung) {
        StorageMap storage = JobSteps.behindItsBack(
                        app,
                        "healthy",
                        (driver, domain) -> new ImageSurvey(driver)
                                .wholeHost(Set.of(healthy.disk().toString())))
                .join();
        Deletability check = new Deletability(
                storage.without(healthy.uuid()), List.of(healthy.disk().toString()));
        assertThat(check.obstacle(healthy.disk().toString()).toString()).isEmpty();
        assertThat(check.obstacle(hung.disk().toString()).toString()).contains(hung.name());
        assertThat(check.doubts())
                .hasSize(10)
                .allMatch(doubt -> doubt.toString().contains("is not responding"));
    }

    private static LabGuest paused(LabHost host, String name) {
        LabGuest guest = LabGuest.define(host, name, "");
        guest.virsh("start", "--paused");
        return guest;
    }

    private static void awaitState(App app, String name, String state) {
        MachineViewModel machine = JobSteps.machine(app, name);
        Waits.eventually(() ->
                assertThat(App.onFx(() -> machine.stateText().state())).as(name).isEqualTo(state));
    }

    // Disk statistics come from QEMU, unlike CPU statistics.
    private static void awaitDiskFigures(App app, String name) {
        MachineViewModel machine = JobSteps.machine(app, name);
        Waits.eventually(() -> assertThat(App.onFx(machine::diskRate)).as(name).isNotNaN());
    }
}
