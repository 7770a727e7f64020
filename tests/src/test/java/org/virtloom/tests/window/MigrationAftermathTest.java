package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabTpm;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;

/** What a migration leaves on its source, and what the window shows of it. No guest needs to boot for that. */
@LabTest
@Tag("migration")
class MigrationAftermathTest {
    private static final int CONFIRM = 307;

    @TempDir
    Path home;

    @OnEachLibvirt
    void anOfflineMigrationByVirshLeavesNoRow(LabHost east) {
        try (LabHost west = LabHost.start(east.system());
                LabGuest guest = LabGuest.define(east, "emigrant");
                App app = App.connectedTo(home, east.uri())) {
            Waits.eventually(() -> assertThat(machines(app)).contains("emigrant"));
            guest.virsh("migrate", west.tcpUri(), "--offline", "--persistent", "--undefinesource");
            assertThat(east.virsh("list", "--all", "--name")).doesNotContain("emigrant");
            Waits.eventually(() -> assertThat(machines(app)).doesNotContain("emigrant"));
        }
    }

    @OnEachLibvirt
    void theDiskCopyOfAMigrationByVirshIsNoJobOfItsOwn(LabHost east) {
        try (LabHost west = LabHost.start(east.system());
                LabGuest guest = LabGuest.define(east, "laden");
                App app = App.connectedTo(home, east.uri())) {
            String copy = west.folder().resolve("copy.qcow2").toString();
            west.qemuImg("create", "-f", "qcow2", copy, "256M");
            Commands.output(east.asOwner(
                    List.of("qemu-io", "-c", "write -P 9 0 64M", guest.disk().toString())));
            guest.virsh("start", "--paused");
            Path there = east.write(
                    "there.xml",
                    guest.virsh("dumpxml", "--migratable").replace(guest.disk().toString(), copy));
            AtomicInteger readings = countCopyReadings(app);
            app.select("laden");

            CompletableFuture<String> migration = CompletableFuture.supplyAsync(() -> guest.virsh(
                    "migrate",
                    west.tcpUri(),
                    "--live",
                    "--copy-storage-all",
                    "--bandwidth",
                    "1",
                    "--migrateuri",
                    "tcp://127.0.0.1",
                    "--xml",
                    there.toString()));
            Waits.await().until(() -> readings.get() >= 2);
            Waits.eventually(() -> assertThat(JobSteps.jobs(app)).anyMatch(job -> job.contains("Migrate laden")));
            guest.virsh("domjobabort");
            assertThat(Waits.failureOf(migration)).hasMessageContaining("cancel");
            assertThat(JobSteps.jobs(app)).noneMatch(job -> job.contains("Copy vda"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void finishingAnInterruptedMigrationKeepsTheTpmState(boolean persistent, LabHost east) throws IOException {
        UUID uuid = UUID.randomUUID();
        LabTpm tpm = LabTpm.usual(east, uuid);
        String xml = tpm.addedTo(DomainSamples.diskless("sealed", uuid));
        east.virsh("create", east.write("sealed.xml", xml).toString());
        if (persistent) {
            east.define(xml);
        }
        try (LabHost west = LabHost.start();
                CuttingRelay relay = new CuttingRelay(east);
                App app = MigrationSteps.onTwoHosts(home, relay.uri(), west.tcpUri())) {
            relay.cutAt(CONFIRM, call -> true, CuttingRelay.Moment.BEFORE, false);
            assertThat(new MigrationSteps(app)
                            .toOptions("sealed", "west")
                            .start()
                            .outcome())
                    .contains("sealed is now on west");
            assertThat(relay.hasCut()).isTrue();
            assertThat(east.virsh("list", "--all", "--name")).doesNotContain("sealed");
            tpm.assertKept();
        } finally {
            east.discard(uuid);
        }
    }

    private static List<String> machines(App app) {
        return App.onFx(() -> app.services().fleet().hosts().stream()
                .flatMap(host -> host.machines().stream())
                .map(MachineViewModel::name)
                .toList());
    }

    private static AtomicInteger countCopyReadings(App app) {
        AtomicInteger readings = new AtomicInteger();
        app.robot.interact(
                () -> app.services().fleet().blockJobs().listen((machine, job) -> readings.incrementAndGet()));
        return readings;
    }
}
