package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.calls.DomainBlockCommit;
import org.virtloom.connection.calls.DomainBlockJobAbort;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.blockjob.DeleteUnusedImages;
import org.virtloom.connection.operation.blockjob.LimitBlockJob;
import org.virtloom.connection.operation.blockjob.RunBlockJob;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.device.Disks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** The rules of copying, merging and flattening disks. */
@Tag("blockjobs")
class BlockJobOperationsTest {
    private static final Duration OUTAGE = Duration.ofSeconds(6);

    @OnEachDriver
    void aMergeOfTheActiveImageWaitsForThePivotAndAnyOtherEndsByItself(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(SnapshotKind.DISK_ONLY, "a", "b");
        Operator.assertEnds(web.run(web.merging(1)), Outcome.Kind.BLOCKED, "never revert to them: a");
        assertThat(web.succeed(web.merging(1), "breaks-snapshots").value().orElseThrow())
                .extracting(Disks.Image::source)
                .containsExactly(web.path("a"));
        assertThat(web.images()).containsExactly(web.path("b"), web.path("web"));
        assertThat(web.markedBroken()).containsExactly("a");

        Job<?> job =
                web.blockJob(new BlockPlan.Commit(web.chain(), 0, 1), 0, false).run(Accepted.ALL);
        web.press(job, "pivot");
        Operator.assertEnds(web.outcome(job), Outcome.Kind.SUCCEEDED, "Merged");
        assertThat(web.images()).containsExactly(web.path("web"));
        assertThat(web.markedBroken()).containsExactly("a", "b");
        assertThat(web.exists(web.path("a"))).isTrue();
    }

    @OnEachDriver
    void aMergeThatIsCancelledHasBrokenItsSnapshotAllTheSame(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(SnapshotKind.DISK_ONLY, "a");
        Job<?> job =
                web.blockJob(new BlockPlan.Commit(web.chain(), 0, 1), 0, false).run(Accepted.ALL);
        web.press(job, "end-block-job");

        Operator.assertEnds(web.outcome(job), Outcome.Kind.CANCELLED, "Marked as broken");
        assertThat(web.images()).containsExactly(web.path("a"), web.path("web"));
        assertThat(web.markedBroken()).containsExactly("a");
    }

    @OnEachDriver
    void aMergeThatIsBlockedBreaksNothing(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(SnapshotKind.DISK_ONLY, "a");
        RunBlockJob merge = web.merging(0);
        bed.first().ask(new DomainDefine(bed.first().xml("other", TestHost.disk(web.path("web"), "vda")), 0));
        web.assertBlocked(merge, "also used by other");

        new BlockJobs(web.driver)
                .start(web.domain(), web.copyTo(web.path("copy")), 0)
                .join();
        web.assertBlocked(merge, "have changed");
        web.await(() -> web.chain().mirror().orElseThrow().ready());
        web.assertBlocked(web.merging(0), "already running");
        assertThat(web.markedBroken()).isEmpty();
        assertThat(bed.calls()).noneMatch(DomainBlockCommit.class::isInstance);
    }

    @OnEachDriver
    void aMergeThatTheHostRefusesBreaksNothing(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(SnapshotKind.DISK_ONLY, "a");

        RunBlockJob merge = web.blockJob(new BlockPlan.Commit(web.chain(), 0, 1), 0, true);
        Operation<List<Snapshot>, List<Disks.Image>> overtaken = new Overtaken(
                merge,
                () -> new BlockJobs(web.driver)
                        .start(web.domain(), web.copyTo(web.path("copy")), 0)
                        .join());

        Operator.assertEnds(bed.run(overtaken, Accepted.ALL), Outcome.Kind.FAILED, "block job");
        assertThat(bed.calls()).anyMatch(SnapshotCreate.class::isInstance);
        assertThat(web.markedBroken()).isEmpty();
    }

    @OnEachDriver
    void aPullFlattensTheDiskAndLeavesItsSnapshotWhole(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(SnapshotKind.DISK_ONLY, "a");
        web.succeed(web.blockJob(new BlockPlan.Pull(web.chain(), 2), 0, false));
        assertThat(web.images()).containsExactly(web.path("a"));
        assertThat(web.advice().broken()).isEmpty();
        web.assertBlocked(new DeleteUnusedImages(web.host, List.of(web.path("web"))), "the snapshot a of web");
    }

    @OnEachDriver
    void pivotWhenReadySurvivesACutLink(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        RunBlockJob move = web.blockJob(web.copyTo(web.path("moved")), 0, false);
        Job<?> job = move.run(Accepted.NONE);
        web.await(() -> job.progress().isPresent());
        bed.first().cutLink(OUTAGE);
        move.steering().setPivotsWhenReady(true);

        Operator.assertEnds(web.outcome(job), Outcome.Kind.SUCCEEDED, "Moved");
        assertThat(web.images()).containsExactly(web.path("moved"));
    }

    @OnEachDriver
    void aPivotThatNeverReachedTheHostIsToldAndMadeUpFor(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        RunBlockJob move = web.blockJob(web.copyTo(web.path("moved")), 0, true);
        bed.cutAt(DomainBlockJobAbort.class, false, OUTAGE);

        Operator.assertEnds(
                web.run(move), Outcome.Kind.PARTLY_DONE, "before the host could switch over", web.path("moved"));
        assertThat(move.steering().owesPivot()).isTrue();
        web.succeed(web.following(true));
        assertThat(web.images()).containsExactly(web.path("moved"));
    }

    @LabTest
    @Test
    void aDiskIsMovedMergedAndFlattenedUnderItsGuest(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "mover").boot();
                Operator vm = Operator.of(host, guest.uuid(), host.folder())) {
            WrittenDisk disk = new WrittenDisk(guest, GuestWriter.start(guest));
            String moved = vm.path("it's a & <b>");
            cancelHalfWay(vm, disk, moved);

            Job<?> move = vm.blockJob(vm.copyTo(moved), 0, false).run(Accepted.NONE);
            vm.await(() -> move.note().is("blocks.ready.COPY"));
            assertThat(disk.chain()).containsExactly(guest.disk().toString());
            vm.press(move, "pivot");
            Operator.assertEnds(vm.outcome(move), Outcome.Kind.SUCCEEDED, "Moved");
            disk.assertRunsOn(moved);
            deleteLeftover(vm, guest.disk().toString());

            String overlay = addOverlay(vm, guest, "first");
            // The other machine is off, and its XML does not list the base: only its image's header does.
            try (DiskGuest clone = new DiskGuest(host, "rests-on-mover")) {
                host.qemuImg(
                        "rebase", "-u", "-F", "qcow2", "-b", moved, clone.disk().toString());
                vm.assertBlocked(vm.merging(0), "is also used by rests-on-mover");
                Commands.output("rm", clone.disk().toString());
            }
            vm.succeed(vm.merging(0));
            disk.assertRunsOn(moved);
            deleteLeftover(vm, overlay);

            addOverlay(vm, guest, "middle");
            String top = addOverlay(vm, guest, "top");
            vm.succeed(vm.merging(1));
            disk.assertRunsOn(top, moved);
            assertThat(vm.succeed(vm.blockJob(new BlockPlan.Pull(vm.chain(), 2), 0, false))
                            .text()
                            .toString())
                    .contains("Flattened");
            disk.assertRunsOn(top);

            guest.virsh("blockcopy", "vda", vm.path("by virsh"), "--transient-job");
            assertThat(vm.succeed(vm.following(true)).text().toString()).contains("Moved", vm.path("by virsh"));
            disk.assertRunsOn(vm.path("by virsh"));
        }
    }

    private static void cancelHalfWay(Operator vm, WrittenDisk disk, String copy) {
        RunBlockJob slow = vm.blockJob(vm.copyTo(copy), 256 << 10, false);
        assertThat(vm.findings(slow)).contains("does not exist yet");
        Job<?> job = slow.run(Accepted.NONE);
        vm.await(() -> job.progress().isPresent());
        vm.succeed(new LimitBlockJob(vm.host, vm.domain(), "vda", 125_829));
        assertThat(disk.guest().virsh("blockjob", "vda", "--raw", "--bytes")).contains("bandwidth=125829");
        vm.press(job, "cancel-block-job");
        assertThat(Operator.assertEnds(vm.outcome(job), Outcome.Kind.CANCELLED, "is incomplete")
                        .leftovers())
                .containsExactly(copy);
        disk.assertRunsOn(disk.guest().disk().toString());

        vm.assertBlocked(vm.blockJob(vm.copyTo(copy), 0, false), "already exists");
        deleteLeftover(vm, copy);
    }

    private static String addOverlay(Operator vm, LabGuest guest, String name) {
        String overlay = vm.path("mover " + name);
        guest.virsh("snapshot-create-as", "--disk-only", "--no-metadata", "--diskspec", "vda,file=" + overlay);
        return overlay;
    }

    private static void deleteLeftover(Operator vm, String image) {
        assertThat(Path.of(image)).exists();
        vm.succeed(new DeleteUnusedImages(vm.host, List.of(image)));
        assertThat(Path.of(image)).doesNotExist();
    }

    /** Lets another program make a change after the checks and before the operation's steps. */
    private record Overtaken(RunBlockJob job, Runnable other) implements Operation<List<Snapshot>, List<Disks.Image>> {
        @Override
        public Host host() {
            return job.host();
        }

        @Override
        public Job.Description description() {
            return job.description();
        }

        @Override
        public Checked<List<Snapshot>> inspect(Steps steps) {
            return job.inspect(steps);
        }

        @Override
        public Outcome<List<Disks.Image>> perform(Steps steps, List<Snapshot> plan) {
            other.run();
            return job.perform(steps, plan);
        }
    }
}
