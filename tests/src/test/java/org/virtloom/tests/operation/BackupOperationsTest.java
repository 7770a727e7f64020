package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.backup.ConfirmBackup;
import org.virtloom.connection.operation.backup.DeleteCheckpoint;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.SlowDisk;

/** The rules of backups and their checkpoints. */
@Tag("backups")
class BackupOperationsTest {
    @OnEachDriver
    void aBackupNeedsItsBaseAsItWasSeenAndReplacesNoFile(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        BackupPlan full = web.backup();
        web.succeed(web.backingUp(full));
        web.assertBlocked(web.backingUp(full), "exists already");

        BackupPlan incremental = web.backup();
        Checkpoint base = web.checkpoints().get(0);
        web.assertBlocked(new ConfirmBackup(web.host, web.domain(), base), "Only an unconfirmed");
        web.succeed(new DeleteCheckpoint(web.host, web.domain(), base, new Checkpoint.Removal(false, false)));
        web.assertBlocked(web.backingUp(incremental), "has changed or gone");
        web.assertBlocked(web.backingUp(full), full.files().get(0) + " exists already");

        web.ask(new DomainDestroy(web.ref()));
        web.assertBlocked(web.backingUp(full), "only running machines");
    }

    @OnEachDriver
    void aBackupThatEndsWhileTheLinkIsCutIsConfirmed(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        bed.cutAt(DomainBackupBegin.class, true, Duration.ofSeconds(30));

        Operator.assertEnds(web.run(web.backingUp(web.backup())), Outcome.Kind.SUCCEEDED, "can be incremental");
        assertThat(web.checkpoints()).singleElement().matches(checkpoint -> checkpoint.is(BackupRecord.State.COMPLETE));
    }

    @LabTest
    @Test
    void aFullAndAnIncrementalBackupWithFailuresBetweenThemRestoreTheDisk(LabHost host) throws IOException {
        Path folder = host.folder().resolve("it's a & <b>");
        try (LabGuest guest = LabGuest.define(host, "kept").boot();
                Operator vm = Operator.of(host, guest.uuid(), folder)) {
            GuestWriter writer = GuestWriter.start(guest);
            assertThat(vm.findings(vm.backingUp(vm.backup()))).contains("could not read");
            Operator.assertEnds(vm.run(vm.backingUp(vm.backup())), Outcome.Kind.FAILED, "cannot write to " + folder);
            assertThat(vm.checkpoints()).isEmpty();
            Commands.output(host.asOwner(List.of("mkdir", folder.toString())));
            assertThat(vm.succeed(vm.backingUp(vm.backup())).text().toString())
                    .contains("Wrote", "The next backup can be incremental");
            Path full = files(folder).get(0);

            // What is written here is lost if the next backup starts from one that did not finish.
            writer.assertIntact();
            BackupPlan ofFirstDisk = vm.backup();
            cancelOneAndFailAnother(vm, host, guest, folder);
            writer.assertIntact();
            long blocks = Long.parseLong(
                    guest.shell("echo $(($(wc -c </tmp/all) / 16384))").strip());
            String sum = guest.shell("dd if=/tmp/all bs=16k count=" + blocks + " 2>/dev/null | md5sum");
            assertThat(vm.findings(vm.backingUp(ofFirstDisk)))
                    .contains("The earlier file that a restore needs is there");
            assertThat(vm.succeed(vm.backingUp(ofFirstDisk)).text().toString()).contains("Wrote", "incremental.qcow2");
            assertThat(vm.checkpoints()).hasSize(2).allMatch(each -> each.is(BackupRecord.State.COMPLETE));
            assertThat(Files.size(files(folder).get(1))).isLessThan(Files.size(full));
            writer.assertIntact();

            String commands = vm.checkpoints().get(1).backup().orElseThrow().restoreCommands();
            Commands.output(host.asOwner(List.of("sh", "-c", commands)));
            assertThat(Commands.run(host.asOwner(List.of("sh", "-c", commands))).status())
                    .as("a second restore to the same file")
                    .isNotZero();
            assertThat(sum).startsWith(WrittenDisk.checksum(host, files(folder).get(2), blocks * 16384));

            assertThat(guest.virsh("qemu-monitor-command", "query-named-block-nodes"))
                    .contains("\"backup-2");
            vm.succeed(new DeleteCheckpoint(
                    vm.host, vm.domain(), vm.checkpoints().get(0), new Checkpoint.Removal(true, false)));
            assertThat(vm.checkpoints()).isEmpty();
            assertThat(guest.virsh("qemu-monitor-command", "query-named-block-nodes"))
                    .doesNotContain("\"backup-2");
            assertThat(files(folder)).hasSize(3);
        }
    }

    @LabTest
    @Test
    void aRevertWaitsUntilTheCheckpointsAreGone(LabHost host) {
        Path folder = host.folder().resolve("reverted");
        Commands.output(host.asOwner(List.of("mkdir", folder.toString())));
        try (DiskGuest guest = new DiskGuest(host, "rewound");
                Operator vm = Operator.of(host, guest.uuid(), folder)) {
            guest.virsh("start");
            vm.take(SnapshotKind.INTERNAL, "early");
            for (String ending : List.of("full.qcow2", "incremental.qcow2")) {
                assertThat(vm.findings(vm.backingUp(vm.backup()))).contains("are free");
                assertThat(vm.succeed(vm.backingUp(vm.backup())).text().toString())
                        .contains("Wrote", ending);
            }
            vm.assertBlocked(vm.reverting("early", ""), "2 checkpoints");
            assertThat(guest.virsh("domstate")).isEqualTo("running");

            // The mark that an external revert leaves.
            vm.checkpoints()
                    .forEach(each -> new Checkpoints(vm.driver)
                            .amend(vm.domain(), each.name(), BackupRecord::afterRevert)
                            .join());
            assertThat(vm.checkpoints())
                    .hasSize(2)
                    .allSatisfy(each -> assertThat(guest.virsh("checkpoint-dumpxml", each.name()))
                            .contains("followed by a revert"));
            guest.virsh("checkpoint-delete", vm.checkpoints().get(0).name(), "--children");
            assertThat(vm.findings(vm.reverting("early", ""))).contains("No other machine");
            vm.succeed(vm.reverting("early", ""));

            guest.virsh("checkpoint-create-as", "forgotten");
            guest.virsh("checkpoint-delete", "forgotten", "--metadata");
            Outcome<?> outcome = vm.run(vm.reverting("early", ""));
            Operator.assertEnds(
                    outcome,
                    vm.domain().state().isActive() ? Outcome.Kind.FAILED : Outcome.Kind.PARTLY_DONE,
                    "qemu-img bitmap --remove");
        }
    }

    private static void cancelOneAndFailAnother(Operator vm, LabHost host, LabGuest guest, Path folder)
            throws IOException {
        List<Checkpoint> checkpoints = vm.checkpoints();
        List<Path> files = files(folder);
        try (SlowDisk slow = SlowDisk.plugInto(host, guest)) {
            Job<?> cancelled = startEndless(vm);
            vm.assertBlocked(
                    new DeleteCheckpoint(
                            vm.host, vm.domain(), checkpoints.get(0), new Checkpoint.Removal(false, false)),
                    "still running");
            vm.press(cancelled, "abort-job");
            Operator.assertEnds(
                    vm.outcome(cancelled), Outcome.Kind.CANCELLED, "Cancelled", "Its checkpoint was deleted");
            assertThat(vm.checkpoints()).isEqualTo(checkpoints);
            assertThat(files(folder)).isEqualTo(files);

            Job<?> failing = startEndless(vm);
            slow.fail();
            Operator.assertEnds(
                    vm.outcome(failing), Outcome.Kind.FAILED, "The backup failed", "Its checkpoint was deleted");
            assertThat(vm.checkpoints()).isEqualTo(checkpoints);
            assertThat(files(folder)).isEqualTo(files);
        }
    }

    private static Job<?> startEndless(Operator vm) {
        BackUp backUp = vm.backingUp(vm.backup());
        assertThat(vm.findings(backUp)).contains("Every backup copies all of vdb");
        Job<?> job = backUp.run(Accepted.ALL);
        vm.await(() ->
                job.progress().filter(progress -> progress.total() >= 64L << 30).isPresent());
        assertThat(job.description().title()).hasToString("Incremental backup of kept");
        assertThat(vm.checkpoints()).hasSize(2).last().matches(each -> each.is(BackupRecord.State.UNCONFIRMED));
        return job;
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted(Comparator.comparing(file -> file.toString().replace("-restored", "-z")))
                    .toList();
        }
    }
}
