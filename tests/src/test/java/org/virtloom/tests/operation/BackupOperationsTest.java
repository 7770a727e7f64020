package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainFreeze;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainThaw;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.backup.ConfirmBackup;
import org.virtloom.connection.operation.backup.DeleteBackups;
import org.virtloom.connection.operation.backup.DeleteCheckpoint;
import org.virtloom.connection.operation.restore.VerifyBackups;
import org.virtloom.connection.operation.storage.DestroyVolume;
import org.virtloom.connection.operation.storage.GrowVolume;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.storage.Volume;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.SlowDisk;
import org.virtloom.tests.lab.Waits;

/** The rules of backups and their checkpoints. */
@Tag("backups")
class BackupOperationsTest {
    @OnEachDriver
    void aBackupChoosesItsKindAndKeepsItsChainWhole(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        Operator.assertEnds(web.run(web.backingUp()), Outcome.Kind.SUCCEEDED, "full backup", "It is the first");
        Operator.assertEnds(web.run(web.backingUp()), Outcome.Kind.SUCCEEDED, "incremental backup");
        List<Backup> made = web.backups().backups();
        assertThat(web.checkpoints())
                .extracting(Checkpoint::name)
                .containsExactly(made.get(1).checkpoint());
        web.assertBlocked(
                new ConfirmBackup(web.host, web.domain(), web.checkpoints().get(0)), "Only an unconfirmed");

        String folder = web.backups().folder();
        web.assertBlocked(new DeleteBackups(web.host, folder, made.subList(0, 1)), "is based on it");
        for (Backup.File file : made.get(1).files()) {
            Volume volume =
                    new Volumes(web.driver).describe(TestHost.POOL, file.name()).join();
            web.assertBlocked(DestroyVolume.deleting(web.host, volume), "belongs to a backup of web");
            web.assertBlocked(new GrowVolume(web.host, volume, 1 << 30), "belongs to a backup of web");
        }

        Checkpoint base = web.checkpoints().get(0);
        web.succeed(new DeleteCheckpoint(web.host, web.domain(), base, new Checkpoint.Removal(false, false)));
        web.assertBlocked(
                new DeleteCheckpoint(web.host, web.domain(), base, new Checkpoint.Removal(false, false)),
                "was changed or deleted");
        Operator.assertEnds(web.run(web.backingUp()), Outcome.Kind.SUCCEEDED, "full backup", "No checkpoint");
        web.succeed(new DeleteBackups(web.host, folder, web.backups().backups()));
        assertThat(bed.first().files()).containsExactly("web.qcow2");
        assertThat(web.checkpoints()).isEmpty();
    }

    @OnEachDriver
    void aBackupIsWholeWithoutItsChecksums(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        Job<Backup> job = web.backingUp().run(Accepted.ALL);
        job.listen(() -> job.actions().stream()
                .filter(action -> action.id().equals("skip-checksums"))
                .forEach(action -> action.run().run()));
        Backup made = bed.await(job.outcome()).value().orElseThrow();
        assertThat(made.disks().get(0).file().sha256()).isEmpty();
        web.succeed(new VerifyBackups(web.host, web.backups(), List.of(made)));
    }

    @Test
    @ExtendWith(Testbeds.class)
    void theGuestIsThawedWhereverTheLinkIsCutWhileItIsFrozen(Testbed bed) {
        TestHost host = bed.first();
        host.ask(new DomainStart(host.ask(new DomainDefine(
                host.xml("web", TestHost.disk(host.image("web.qcow2"), "vda") + LabGuest.AGENT_CHANNEL), 0))));
        Operator web = Operator.of(bed, host.machine("web"));
        bed.awaitThat(() -> web.ask(new DomainGetXml(web.ref(), 0)).contains("connected'"));
        for (Class<? extends Call<?>> call : List.of(DomainFreeze.class, DomainBackupBegin.class, DomainThaw.class)) {
            for (boolean afterIt : List.of(false, true)) {
                bed.cutAt(call, afterIt, Duration.ofSeconds(20));
                assertThat(web.run(web.backingUp()).kind()).isIn(Outcome.Kind.SUCCEEDED, Outcome.Kind.FAILED);
                assertThat(bed.calls()).anyMatch(call::isInstance);
                assertThat(new GuestAgent(web.driver).thaw(web.domain()).join())
                        .as("file systems that were still frozen")
                        .isZero();
            }
        }
    }

    @OnEachDriver
    void aBackupThatEndsWhileTheLinkIsCutIsConfirmed(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        bed.cutAt(DomainBackupBegin.class, true, Duration.ofSeconds(30));
        Operator.assertEnds(web.run(web.backingUp()), Outcome.Kind.SUCCEEDED, "full backup");
        assertThat(web.checkpoints()).singleElement().matches(checkpoint -> checkpoint.is(BackupRecord.State.COMPLETE));
    }

    @OnEachDriver
    void theNextBackupSettlesOneThatNobodySawEnd(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        Backup whole = web.succeed(web.backingUp()).value().orElseThrow();
        web.unfinish(whole);
        new Checkpoints(web.driver)
                .mark(web.domain(), whole.checkpoint(), BackupRecord.State.UNCONFIRMED)
                .join();
        Outcome<Backup> next = web.succeed(web.backingUp());
        Operator.assertEnds(next, Outcome.Kind.SUCCEEDED, "incremental backup", "had copied all its data");

        // A machine that has stopped no longer tells how its backup ended.
        Backup doubtful = next.value().orElseThrow();
        web.unfinish(doubtful);
        new Checkpoints(web.driver)
                .mark(web.domain(), doubtful.checkpoint(), BackupRecord.State.UNCONFIRMED)
                .join();
        web.ask(new DomainDestroy(web.ref()));
        Operator.assertEnds(web.run(web.backingUp()), Outcome.Kind.SUCCEEDED, "full backup", "was deleted");
        assertThat(web.backups().unfinished()).isEmpty();
        assertThat(web.backups().backups())
                .hasSize(2)
                .allSatisfy(backup -> assertThat(web.backups().missing(backup)).isEmpty());
        assertThat(web.checkpoints()).isEmpty();
    }

    @OnEachLibvirt
    void everyPointHasTheDiskAsItWasAlsoAfterACrashAndWhileOff(LabHost host) throws IOException {
        Path folder = host.folder().resolve("points " + UUID.randomUUID());
        try (DiskGuest guest = new DiskGuest(host, "pointed");
                Operator vm = Operator.of(host, guest.uuid(), folder)) {
            Map<Backup, List<Integer>> points = new LinkedHashMap<>();
            Consumer<String> backUp = words -> {
                Outcome<Backup> outcome = vm.run(vm.backingUp());
                Operator.assertEnds(outcome, Outcome.Kind.SUCCEEDED, words);
                points.put(outcome.value().orElseThrow(), guest.read());
            };
            guest.write(1, 7);
            backUp.accept("full backup");
            backUp.accept("incremental backup");
            guest.virsh("start");
            guest.write(2, 8);
            backUp.accept("No checkpoint");
            guest.write(1, 0);
            guest.write(3, 9);
            backUp.accept("incremental backup");
            host.crash("pointed");
            guest.virsh("start");
            guest.write(4, 10);
            backUp.accept("lost its change tracking data");
            guest.write(5, 11);
            backUp.accept("incremental backup");
            assertThat(vm.checkpoints()).hasSize(1);

            Path newest = folder.resolve(
                    vm.backups().backups().get(5).disks().get(0).file().name());
            Path moved = host.folder().resolve("moved " + UUID.randomUUID());
            Commands.output("cp", "-a", folder.toString(), moved.toString());
            Files.write(newest, new byte[1], StandardOpenOption.APPEND);
            assertThat(vm.findings(vm.backingUp())).contains("is missing or damaged");
            Commands.output("rm", "-r", folder.toString());
            points.forEach((backup, data) -> assertThat(guest.read(
                            moved.resolve(backup.disks().get(0).file().name()).toString()))
                    .as("%s", backup.name())
                    .isEqualTo(data));
            for (Path file : files(moved)) {
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                        .as("%s", file)
                        .isEqualTo("rw-------");
            }
            points.keySet()
                    .forEach(backup -> backup.files()
                            .forEach(file -> assertThat(Commands.output(
                                            "sha256sum",
                                            moved.resolve(file.name()).toString()))
                                    .startsWith(file.sha256() + " ")));
        } finally {
            host.forgetPool(folder);
        }
    }

    @LabTest
    @Test
    void aFullAndAnIncrementalBackupWithFailuresBetweenThemRestoreTheDisk(LabHost host) throws IOException {
        Path folder = host.folder().resolve("it's a & <b>");
        try (LabGuest guest =
                        LabGuest.define(host, "kept", LabGuest.AGENT_CHANNEL).boot();
                Operator vm = Operator.of(host, guest.uuid(), folder)) {
            GuestWriter writer = GuestWriter.start(guest);
            Waits.await().until(() -> guest.virsh("dumpxml").contains("state='connected'"));
            Operator.assertEnds(
                    vm.run(new BackUp(vm.host, vm.domain(), BackupRequest.to("/usr/backups"))),
                    Outcome.Kind.FAILED,
                    "/usr/backups");
            assertThat(vm.checkpoints()).isEmpty();
            assertThat(vm.findings(vm.backingUp())).contains("will be created");
            Backup full = vm.succeed(vm.backingUp()).value().orElseThrow();
            assertThat(full.consistency()).isEqualTo(Backup.Consistency.FROZEN);

            // What is written here is lost if the next backup starts from one that did not finish.
            writer.assertIntact();
            cancelOneAndFailAnother(vm, host, guest, folder);
            assertThat(guest.virsh("qemu-agent-command", "{\"execute\":\"guest-fsfreeze-status\"}"))
                    .contains("thawed");
            writer.assertIntact();
            long blocks = Long.parseLong(
                    guest.shell("echo $(($(wc -c </tmp/all) / 16384))").strip());
            String sum = guest.shell("dd if=/tmp/all bs=16k count=" + blocks + " 2>/dev/null | md5sum");
            Backup next = vm.succeed(new BackUp(
                            vm.host, vm.domain(), new BackupRequest(folder.toString(), "", false, Set.of("vdb"))))
                    .value()
                    .orElseThrow();
            assertThat(next.disks())
                    .singleElement()
                    .extracting(Backup.Disk::base)
                    .isEqualTo(full.disks().get(0).file().name());
            assertThat(vm.checkpoints()).singleElement().matches(each -> each.is(BackupRecord.State.COMPLETE));
            assertThat(next.bytes()).isLessThan(full.bytes());
            writer.assertIntact();
            assertThat(sum)
                    .startsWith(WrittenDisk.checksum(
                            host, folder.resolve(next.disks().get(0).file().name()), blocks * 16384));

            List<Path> files = files(folder);
            assertThat(guest.virsh("qemu-monitor-command", "query-named-block-nodes"))
                    .contains(next.checkpoint())
                    .doesNotContain(full.checkpoint());
            vm.succeed(new DeleteCheckpoint(
                    vm.host, vm.domain(), vm.checkpoints().get(0), new Checkpoint.Removal(true, false)));
            assertThat(vm.checkpoints()).isEmpty();
            assertThat(guest.virsh("qemu-monitor-command", "query-named-block-nodes"))
                    .doesNotContain("\"backup-2");
            assertThat(files(folder)).isEqualTo(files);
        } finally {
            host.forgetPool(folder);
        }
    }

    @LabTest(needsRoot = true)
    @Test
    void aFullDestinationLeavesTheEarlierBackupWhole() {
        try (LabHost host = LabHost.startPrivileged();
                DiskGuest guest = new DiskGuest(host, "crowded");
                Operator vm = Operator.of(host, guest.uuid(), Path.of("/var/lib/small"))) {
            host.inNamespaces("mkdir /var/lib/small && mount -t tmpfs -o size=8m small /var/lib/small");
            guest.virsh("start");
            guest.write(1, 7);
            vm.succeed(vm.backingUp());
            String sums = host.inNamespaces("sha256sum /var/lib/small/crowded*");
            IntStream.range(0, DiskGuest.BLOCKS).forEach(block -> guest.write(block, 8));
            // First there is room for all but the data, and then for nothing.
            for (int free : List.of(512 << 10, 0)) {
                host.inNamespaces(
                        "cd /var/lib/small; cat /dev/zero >>filler 2>/dev/null; truncate -s -" + free + " filler");
                Operator.assertEnds(vm.run(vm.backingUp()), Outcome.Kind.FAILED, "o space");
                assertThat(host.inNamespaces("sha256sum /var/lib/small/crowded*"))
                        .isEqualTo(sums);
                assertThat(guest.virsh("domstate")).isEqualTo("running");
            }
            host.inNamespaces("rm /var/lib/small/filler");
            Backup next = vm.succeed(vm.backingUp()).value().orElseThrow();
            assertThat(next.isFull()).isFalse();
            assertThat(next.disks().get(0).file().bytes()).isGreaterThan(1 << 20);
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
            for (String kind : List.of("full", "incremental")) {
                assertThat(vm.findings(vm.backingUp())).contains("are free");
                Operator.assertEnds(vm.run(vm.backingUp()), Outcome.Kind.SUCCEEDED, kind + " backup");
            }
            vm.succeed(new BackUp(
                    vm.host, vm.domain(), new BackupRequest(folder.toString(), "another plan", false, Set.of())));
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
        } finally {
            host.forgetPool(folder);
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
        BackUp backUp = vm.backingUp();
        assertThat(vm.findings(backUp)).contains("Every backup copies all of vdb", "will be incremental");
        Job<?> job = backUp.run(Accepted.ALL);
        vm.await(() ->
                job.progress().filter(progress -> progress.total() >= 64L << 30).isPresent());

        assertThat(vm.checkpoints()).hasSize(2).last().matches(each -> each.is(BackupRecord.State.UNCONFIRMED));
        return job;
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
