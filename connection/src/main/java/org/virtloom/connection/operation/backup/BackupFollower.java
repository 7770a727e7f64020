package org.virtloom.connection.operation.backup;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.calls.JobCompletedEvent;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/**
 * Monitors a backup until it ends, and then confirms or removes its checkpoint. libvirt keeps the checkpoint of a
 * failed backup, and an incremental backup based on it would miss all earlier changes. Any error here leaves the
 * checkpoint unconfirmed, which is safe.
 */
final class BackupFollower {
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);
    // The result can come a moment after the job is gone.
    private static final int LOOKS_FOR_THE_RESULT = 3;

    private final Steps steps;
    private final Domain machine;
    private final RunningBackup backup;
    private final boolean readOnly;
    private final DomainJobs jobs;
    private final int reconnections;
    private final ProgressMeter meter = new ProgressMeter();
    private final CompletableFuture<DomainJob> announced = new CompletableFuture<>();
    private volatile CompletableFuture<Done> abortAsked = new CompletableFuture<>();
    private boolean aborted;
    private boolean unwatched;

    /** Create it before the backup begins, so that it misses no event. */
    BackupFollower(Steps steps, Host host, Domain machine, RunningBackup backup) {
        this.steps = steps;
        this.machine = machine;
        this.backup = backup;
        readOnly = host.endpoint().readOnly();
        jobs = new DomainJobs(steps.driver());
        reconnections = steps.driver().reconnections();
        steps.driver().addEventListener(event -> {
            if (event instanceof JobCompletedEvent ended
                    && ended.domain().uuid().equals(machine.uuid())) {
                Optional.of(DomainJob.ofCompletedEvent(ended.stats()))
                        .filter(BackupFollower::isBackup)
                        .ifPresent(announced::complete);
            }
        });
        steps.job().onCancel(this::askToAbort);
    }

    /** For a backup that may have ended and been followed by another since it was seen. */
    BackupFollower unwatchedSoFar() {
        unwatched = true;
        return this;
    }

    Outcome<Done> follow() {
        steps.job().setNote(Text.NONE);
        backup.checkpoint().ifPresent(name -> steps.job().setQuitWarning(Text.of("backups.quit", machine.name())));
        offerAbort(Text.NONE);
        try {
            awaitEnd();
            steps.job().setActions(List.of());
            steps.job().setNote(Text.of("backups.settling"));
            return settle(result());
        } catch (RuntimeException failure) {
            Failure cause = Futures.unwrap(failure) instanceof ConnectionException
                    ? new Failure(Text.of("backups.end.lost"), "")
                    : Failures.of(failure);
            return Outcome.<Done>of(Outcome.Kind.UNKNOWN, cause)
                    .withText(Text.sentences(cause.cause(), itsFiles(), unconfirmed()));
        }
    }

    private void awaitEnd() {
        while (!announced.isDone()) {
            // Empty while the guest is too busy to answer.
            Optional<DomainJob> reading = Futures.orElse(
                            jobs.current(machine, Priority.USER),
                            refusal -> refusal.is(ErrorCode.OPERATION_TIMEOUT),
                            Optional.empty())
                    .join();
            if (reading.filter(job -> !job.isRunning() || !isBackup(job) || isAnother())
                    .isPresent()) {
                return;
            }
            reading.ifPresent(job -> steps.job()
                    .setProgress(job.data().map(data -> meter.read(job.elapsedMillis(), data.done(), data.total()))));
            if (abortAsked.isDone() && reading.isPresent()) {
                abort();
            }
            CompletableFuture<Done> pause = steps.scheduler().pause(BETWEEN_LOOKS);
            CompletableFuture.anyOf(announced, pause, abortAsked.isDone() ? pause : abortAsked)
                    .join();
        }
    }

    private boolean isAnother() {
        return wasAway()
                && !backup.files().isEmpty()
                && !new Backups(steps.driver())
                        .filesBeingWritten(Refs.to(machine))
                        .join()
                        .equals(Set.copyOf(backup.files()));
    }

    private void askToAbort() {
        abortAsked.complete(Done.DONE);
    }

    private void abort() {
        abortAsked = new CompletableFuture<>();
        offerAbort(Text.of("domainjobs.aborting"));
        steps.job().setNote(Text.of("domainjobs.aborting"));
        try {
            jobs.abort(machine).join();
            aborted = true;
        } catch (RuntimeException failure) {
            aborted = ConnectionException.hidesOutcome(failure);
            offerAbort(Text.NONE);
            steps.job()
                    .setNote(Text.of("domainjobs.refused", Failures.of(failure).cause()));
        }
    }

    private void offerAbort(Text obstacle) {
        steps.job()
                .setActions(
                        readOnly
                                ? List.of()
                                : List.of(new Job.Action(
                                        "abort-job", Text.of("common.cancel"), obstacle, this::askToAbort)));
    }

    private DomainJob result() {
        for (int look = 0; look < LOOKS_FOR_THE_RESULT && !announced.isDone(); look++) {
            Optional.of(jobs.completed(machine).join())
                    .filter(job -> job.isOver() && isBackup(job))
                    .ifPresent(announced::complete);
            CompletableFuture.anyOf(announced, steps.scheduler().pause(BETWEEN_LOOKS))
                    .join();
        }
        DomainJob result = announced.getNow(DomainJob.NONE);
        // After a lost connection, the result may belong to a later backup.
        boolean doubtful = result.succeeded() && wasAway() && !backup.isProvenBy(steps, machine, result);
        return doubtful ? DomainJob.NONE : result;
    }

    private Outcome<Done> settle(DomainJob result) {
        if (result.succeeded()) {
            return confirm();
        }
        if (!result.isOver()) {
            return Outcome.of(
                    Outcome.Kind.UNKNOWN, Text.sentences(Text.of("backups.end.unknown"), itsFiles(), unconfirmed()));
        }
        Text cause = aborted
                ? Text.of("common.cancelled")
                : result.errorMessage()
                        .map(message -> Text.of("backups.end.failed", message.replaceFirst("\\.$", "")))
                        .orElse(Text.of("backups.end.stopped"));
        List<String> left = new ArrayList<>();
        Text fate = backup.checkpoint().map(name -> discard(name, left)).orElse(Text.NONE);
        List<String> files = backup.hasManifest() ? List.of() : present();
        left.addAll(files);
        Outcome.Kind clean = aborted ? Outcome.Kind.CANCELLED : Outcome.Kind.FAILED;
        Text text = Text.sentences(
                cause, fate, files.isEmpty() ? Text.NONE : Text.of("backups.end.leftovers", Listing.of(files)));
        return Outcome.<Done>of(left.isEmpty() ? clean : Outcome.Kind.PARTLY_DONE, text)
                .withLeftovers(left);
    }

    private Outcome<Done> confirm() {
        Text wrote = backup.files().isEmpty()
                ? Text.of("backups.end.done")
                : Text.of("backups.end.wrote", Listing.of(backup.files()));
        if (backup.checkpoint().isEmpty()) {
            return Outcome.succeeded(wrote);
        }
        Optional<Throwable> failure =
                failureOf(checkpoints().mark(machine, backup.checkpoint().get(), BackupRecord.State.COMPLETE));
        if (failure.isEmpty() || isGone(failure.get())) {
            return Outcome.succeeded(
                    Text.sentences(wrote, failure.isEmpty() ? Text.of("backups.fate.confirmed") : Text.NONE));
        }
        // For a backup that this job did not start, the confirmation is the only change, so nothing was partly done.
        Outcome.Kind known = unwatched ? Outcome.Kind.FAILED : Outcome.Kind.PARTLY_DONE;
        return Outcome.of(
                ConnectionException.hidesOutcome(failure.get()) ? Outcome.Kind.UNKNOWN : known,
                new Failure(
                        Text.sentences(wrote, unconfirmed()),
                        Failures.of(failure.get()).cause().toString()));
    }

    private Text discard(String checkpoint, List<String> left) {
        Optional<Throwable> failure =
                failureOf(checkpoints().delete(machine, checkpoint, new Checkpoint.Removal(false, false)));
        if (failure.isEmpty() || isGone(failure.get())) {
            return failure.isEmpty() ? Text.of("backups.fate.deleted") : Text.NONE;
        }
        left.add(checkpoint);
        // Only a running QEMU can take the bitmap out of the image.
        return failureOf(checkpoints().mark(machine, checkpoint, BackupRecord.State.FAILED))
                        .isEmpty()
                ? Text.of("backups.fate.markedFailed", checkpoint)
                : unconfirmed();
    }

    private List<String> present() {
        return backup.files().isEmpty()
                ? List.of()
                : Futures.orElse(new Backups(steps.driver()).present(backup.files()), refusal -> true, List.of())
                        .join();
    }

    private Text itsFiles() {
        return backup.files().isEmpty() ? Text.NONE : Text.of("backups.end.files", Listing.of(backup.files()));
    }

    private Text unconfirmed() {
        return backup.checkpoint()
                .map(name -> backup.hasManifest()
                        ? Text.of("backups.fate.pending", name)
                        : Text.of("backups.fate.unconfirmed", name))
                .orElse(Text.NONE);
    }

    private boolean wasAway() {
        return unwatched || steps.driver().reconnections() > reconnections;
    }

    private Checkpoints checkpoints() {
        return new Checkpoints(steps.driver());
    }

    private static Optional<Throwable> failureOf(CompletableFuture<?> call) {
        return call.handle((answer, failure) -> Optional.ofNullable(failure).map(Futures::unwrap))
                .join();
    }

    private static boolean isGone(Throwable failure) {
        return failure instanceof LibvirtException refused && refused.is(ErrorCode.NO_CHECKPOINT, ErrorCode.NO_DOMAIN);
    }

    private static boolean isBackup(DomainJob job) {
        return job.operation() == DomainJob.Operation.BACKUP;
    }
}
