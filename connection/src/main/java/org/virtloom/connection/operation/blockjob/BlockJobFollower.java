package org.virtloom.connection.operation.blockjob;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.BlockJobEvent;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockJobStatus;
import org.virtloom.model.block.BlockJobStatus.Phase;
import org.virtloom.model.block.BlockRun;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.Progress;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/** Monitors a block job until it ends, pivots or cancels it on request, and determines its outcome. */
final class BlockJobFollower {
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);
    // The event that says how a job ended can come a moment after the job is gone.
    private static final Duration FOR_THE_EVENT = Duration.ofSeconds(2);
    private static final long AS_GOOD_AS_FULL = 1 << 20;

    private final Steps steps;
    private final Domain machine;
    private final BlockJobSteering steering;
    private final boolean readOnly;
    private final BlockJobs jobs;
    private final ProgressMeter meter = new ProgressMeter();
    private final CompletableFuture<BlockJob.End> announced = new CompletableFuture<>();
    private final AtomicReference<Optional<Phase>> asked = new AtomicReference<>(Optional.empty());
    private final Job.Action cancel = action("cancel-block-job", Text.of("common.cancel"), Phase.ENDING);
    private final List<Job.Action> whenReady;
    private volatile CompletableFuture<Done> news = new CompletableFuture<>();
    private BlockRun run;
    private Phase phase = Phase.RUNNING;
    private Optional<Failure> refusal = Optional.empty();

    /** Create it before the job starts, so that it misses no event. */
    BlockJobFollower(Steps steps, Host host, Domain machine, BlockRun run, BlockJobSteering steering) {
        this.steps = steps;
        this.machine = machine;
        this.run = run;
        this.steering = steering;
        readOnly = host.endpoint().readOnly();
        jobs = new BlockJobs(steps.driver());
        whenReady = run.kind().needsPivot()
                ? List.of(
                        action("pivot", Text.of("blocks.pivot"), Phase.PIVOTING),
                        action("end-block-job", Text.named("blocks.keep", run.kind()), Phase.ENDING))
                : List.of();
        String disk = run.disk();
        steps.driver().addEventListener(event -> {
            if (event instanceof BlockJobEvent about
                    && about.domain().uuid().equals(machine.uuid())
                    && about.disk().equals(disk)) {
                hear(about.status());
            }
        });
        steps.job().onCancel(cancel.run());
    }

    Outcome<List<Disks.Image>> follow() {
        show(steering.status().bandwidth());
        try {
            while (look() && !steering.owesPivot()) {
                CompletableFuture.anyOf(news, steps.scheduler().pause(BETWEEN_LOOKS))
                        .join();
                news = new CompletableFuture<>();
            }
            return steering.owesPivot() ? unfinished(Outcome.Kind.PARTLY_DONE, "blocks.end.pivotLost") : conclude();
        } catch (RuntimeException failure) {
            if (Futures.unwrap(failure) instanceof ConnectionException) {
                return unfinished(Outcome.Kind.UNKNOWN, "blocks.end.lost");
            }
            return Outcome.of(Outcome.Kind.UNKNOWN, Failures.of(failure));
        }
    }

    /** Reads the job's status, and returns whether it is still running. */
    private boolean look() {
        Optional<BlockJob> found;
        try {
            found = jobs.on(machine, run.disk()).join().filter(run::isSeenIn);
        } catch (RuntimeException failure) {
            // A guest that is busy with another call may answer the next time.
            if (Futures.unwrap(failure) instanceof LibvirtException refused
                    && refused.is(ErrorCode.OPERATION_TIMEOUT)) {
                return true;
            }
            // The call also fails for a guest that was being stopped at that moment.
            if (Futures.unwrap(failure) instanceof LibvirtException && !isRunning()) {
                return false;
            }
            throw failure;
        }
        found.ifPresent(this::take);
        return found.isPresent();
    }

    private void take(BlockJob job) {
        run = run.after(job);
        if (job.bandwidth() != steering.status().bandwidth()) {
            meter.restart();
        }
        if (phase == Phase.RUNNING && job.isReady()) {
            phase = Phase.READY;
        }
        show(job.bandwidth());
        long millis = Duration.ofNanos(steps.scheduler().nanos()).toMillis();
        steps.job()
                .setProgress(Optional.of(
                        job.isReady() ? new Progress(1, 1, Double.NaN) : meter.read(millis, job.done(), job.total())));

        Optional<Phase> wish = asked.getAndSet(Optional.empty());
        if (phase == Phase.RUNNING || phase == Phase.READY) {
            boolean pivots = phase == Phase.READY && steering.pivotsWhenReady();
            wish.or(() -> Optional.of(Phase.PIVOTING).filter(unused -> pivots))
                    .ifPresent(next -> steer(next, wish.isEmpty()));
        }
    }

    private void steer(Phase next, boolean byItself) {
        Phase before = phase;
        phase = next;
        refusal = Optional.empty();
        show(steering.status().bandwidth());
        try {
            (next == Phase.PIVOTING ? jobs.pivot(machine, run.disk()) : jobs.end(machine, run.disk())).join();
            news.complete(Done.DONE);
        } catch (RuntimeException failure) {
            // An automatic pivot never reached the host. It is not sent again here, and nobody may be watching, so
            // record that it is still needed.
            if (byItself
                    && Futures.unwrap(failure) instanceof ConnectionException lost
                    && !ConnectionException.hidesOutcome(lost)) {
                steering.owePivot();
                return;
            }
            steering.setPivotsWhenReady(false);
            phase = before;
            refusal = Optional.of(Failures.of(failure));
            show(steering.status().bandwidth());
        }
    }

    private void show(long bandwidth) {
        steering.setStatus(new BlockJobStatus(phase, bandwidth, refusal));
        Job<?> job = steps.job();
        job.setNote(
                switch (phase) {
                    case STARTING, RUNNING -> Text.NONE;
                    case READY -> Text.named("blocks.ready", run.kind());
                    case PIVOTING -> Text.of("blocks.pivoting");
                    case ENDING -> Text.of("blocks.ending");
                });
        boolean steerable = !readOnly && (phase == Phase.RUNNING || phase == Phase.READY);
        List<Job.Action> actions = phase == Phase.READY ? whenReady : List.of(cancel);
        job.setActions(steerable ? actions : List.of());
        job.setQuitWarning(
                steerable && run.kind().needsPivot()
                        ? Text.of(
                                "blocks.quit",
                                run.disk(),
                                machine.name(),
                                run.before().active().source())
                        : Text.NONE);
    }

    private Outcome<List<Disks.Image>> conclude() {
        steps.job().setActions(List.of());
        steps.job().setNote(Text.of("blocks.ending"));
        Optional<Domain> now = new Domains(steps.driver()).read(machine.uuid()).join();
        if (now.isEmpty()) {
            return unfinished(Outcome.Kind.UNKNOWN, "blocks.end.machineGone");
        }
        Documents documents = new Editing(steps.driver()).read(now.get(), false).join();
        BlockJob.End assumed = phase == Phase.ENDING ? BlockJob.End.CANCELLED : BlockJob.End.UNANNOUNCED;
        if (!run.outcome(BlockJob.End.UNANNOUNCED, documents, Optional.empty()).isSuccess()
                && documents.live().isPresent()) {
            CompletableFuture.anyOf(announced, steps.scheduler().pause(FOR_THE_EVENT))
                    .join();
        }
        BlockJob.End end = announced.getNow(assumed);
        return run.outcome(
                end, documents, end == BlockJob.End.FAILED ? run.copy().flatMap(this::fullFolder) : Optional.empty());
    }

    // libvirt does not report why a job failed, so the likeliest cause is looked for.
    private Optional<String> fullFolder(Disks.Image copy) {
        return new ImageSurvey(steps.driver())
                .look(Set.of(copy.source()))
                .thenApply(seen -> seen.folderOf(copy.source())
                        .filter(folder -> folder.freeBytes() < AS_GOOD_AS_FULL)
                        .map(StorageMap.Folder::path))
                .exceptionally(unknown -> Optional.empty())
                .join();
    }

    private Outcome<List<Disks.Image>> unfinished(Outcome.Kind kind, String key) {
        List<String> copy = run.copy().stream().map(Disks.Image::source).toList();
        Text text =
                Text.sentences(Text.of(key), copy.isEmpty() ? Text.NONE : Text.of("blocks.end.copyIn", copy.get(0)));
        return Outcome.<List<Disks.Image>>of(kind, text).withLeftovers(copy);
    }

    private boolean isRunning() {
        return new Domains(steps.driver())
                .read(machine.uuid())
                .join()
                .filter(now -> now.state().isActive())
                .isPresent();
    }

    private void hear(int status) {
        if (status != BlockFlags.EVENT_READY) {
            announced.complete(
                    switch (status) {
                        case BlockFlags.EVENT_COMPLETED -> BlockJob.End.COMPLETED;
                        case BlockFlags.EVENT_CANCELLED -> BlockJob.End.CANCELLED;
                        default -> BlockJob.End.FAILED;
                    });
        }
        news.complete(Done.DONE);
    }

    private Job.Action action(String id, Text label, Phase wish) {
        return Job.Action.of(id, label, () -> {
            asked.set(Optional.of(wish));
            news.complete(Done.DONE);
        });
    }
}
