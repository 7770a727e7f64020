package org.virtloom.tests.operation;

import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.backup.ConfirmBackup;
import org.virtloom.connection.operation.backup.DeleteBackups;
import org.virtloom.connection.operation.backup.DeleteCheckpoint;
import org.virtloom.connection.operation.backup.FollowBackup;
import org.virtloom.connection.operation.backup.SettleBackups;
import org.virtloom.connection.operation.blockjob.DeleteUnusedImages;
import org.virtloom.connection.operation.blockjob.LimitBlockJob;
import org.virtloom.connection.operation.plan.BackUpAndPrune;
import org.virtloom.connection.operation.snapshot.DescribeSnapshot;
import org.virtloom.connection.operation.snapshot.RotateSnapshots;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.snapshot.SnapshotKind;

/** Snapshots, block jobs and backups. */
final class DiskHistoryScenarios {
    private static final SnapshotKind INTERNAL = SnapshotKind.INTERNAL;
    private static final SnapshotKind EXTERNAL = SnapshotKind.DISK_ONLY;

    private DiskHistoryScenarios() {}

    static List<Scenario> all() {
        return Stream.of(snapshots(), blockJobs(), backups())
                .flatMap(List::stream)
                .toList();
    }

    private static List<Scenario> snapshots() {
        return List.of(
                running("snapshot: take with memory", web -> web.taking("one", SnapshotKind.WITH_MEMORY)),
                running(
                        "snapshot: describe",
                        web -> new DescribeSnapshot(
                                web.host,
                                web.domain(),
                                web.take(INTERNAL, "one").named("one"),
                                "new")),
                running(
                        "snapshot: revert and keep",
                        web -> web.take(EXTERNAL, "one").reverting("one", "kept")),
                running(
                        "snapshot: revert under an overlay",
                        web -> web.take(INTERNAL, "one").take(EXTERNAL, "two").reverting("one", "")),
                running("snapshot: revert a saved machine", web -> {
                    web.take(INTERNAL, "one", "two").ask(new DomainManagedSave(web.ref()));
                    return web.reverting("one", "");
                }),
                running(
                        "snapshot: delete with a child",
                        web -> web.take(EXTERNAL, "one", "two").deleting("one", true)),
                running("snapshot: rotate", web -> {
                    RotateSnapshots rotate = new RotateSnapshots(web.host, web.domain(), Optional.of(1));
                    web.succeed(rotate);
                    return rotate;
                }));
    }

    private static List<Scenario> blockJobs() {
        return List.of(
                running("block job: move", web -> web.blockJob(web.copyTo(web.path("moved")), 0, true)),
                running("block job: merge", web -> web.take(EXTERNAL, "one").merging(0)),
                running(
                        "block job: flatten",
                        web -> web.blockJob(
                                new BlockPlan.Pull(web.take(EXTERNAL, "one").chain(), 2), 0, false)),
                running("block job: take over", web -> {
                    new BlockJobs(web.driver)
                            .start(web.domain(), web.copyTo(web.path("moved")), 0)
                            .join();
                    web.await(() -> web.chain().mirror().orElseThrow().ready());
                    return web.following(true);
                }),
                running("block job: limit", web -> {
                    new BlockJobs(web.driver)
                            .start(web.domain(), web.copyTo(web.path("moved")), 0)
                            .join();
                    web.await(() -> web.chain().mirror().orElseThrow().ready());
                    return new LimitBlockJob(web.host, web.domain(), "vda", 1024);
                }),
                Scenario.of(
                        "block job: delete leftovers",
                        bed -> new DeleteUnusedImages(
                                bed.first().host(),
                                List.of(
                                        bed.first().image("upper.qcow2"),
                                        bed.first().image("lower.qcow2")))));
    }

    private static List<Scenario> backups() {
        return List.of(
                running("backup: incremental", web -> {
                            web.succeed(web.backingUp());
                            return web.backingUp();
                        })
                        .failingAfter(VolumeUpload.class, VolumeDownload.class),
                Scenario.of(
                                "backup: shut off",
                                bed -> Operator.of(bed, bed.first().define("web"))
                                        .backingUp())
                        .failingAfter(VolumeUpload.class, VolumeDownload.class),
                Scenario.of("backup: and prune", bed -> {
                            TestHost host = bed.first();
                            BackupRequest request = new BackupRequest(TestHost.POOL, "nightly", true, Set.of());
                            Domain old = host.define("old");
                            bed.succeed(new BackUp(host.host(), old, request));
                            // Times are left out of the comparison, so the two backups must differ in their names.
                            host.ask(new DomainRename(Refs.to(old), "web"));
                            return new BackUpAndPrune(
                                    host.host(),
                                    host.machine("web"),
                                    request,
                                    Optional.of(Retention.ofLast(1)),
                                    ZoneId.of("UTC"));
                        })
                        .cutFrom(VolumeDelete.class)
                        .failingAfter(VolumeUpload.class, VolumeDownload.class),
                running("backup: settle", web -> {
                            Backup made = web.succeed(web.backingUp()).value().orElseThrow();
                            web.unfinish(made);
                            return new SettleBackups(
                                    web.host, web.domain(), web.backups().folder());
                        })
                        .failingAfter(VolumeUpload.class, VolumeDownload.class),
                running("backup: delete", web -> {
                            web.succeed(web.backingUp());
                            return new DeleteBackups(
                                    web.host,
                                    web.backups().folder(),
                                    web.backups().backups());
                        })
                        .failingAfter(VolumeDownload.class),
                running("backup: take over", web -> new FollowBackup(web.host, web.domain(), web.beginOldBackup())),
                running("backup: confirm", web -> {
                    web.beginOldBackup();
                    web.await(() -> new DomainJobs(web.driver)
                            .completed(web.domain())
                            .join()
                            .succeeded());
                    return new ConfirmBackup(
                            web.host, web.domain(), web.checkpoints().get(0));
                }),
                running("backup: delete a checkpoint", web -> {
                    web.succeed(web.backingUp());
                    return new DeleteCheckpoint(
                            web.host, web.domain(), web.checkpoints().get(0), new Checkpoint.Removal(false, false));
                }));
    }

    private static Scenario running(String name, Function<Operator, Operation<?, ?>> setUp) {
        return Scenario.of(name, bed -> setUp.apply(Operator.of(bed, bed.first().start("web"))));
    }
}
