package org.virtloom.ui.machine.backups;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.DomainJobsViewModel;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.fleet.jobs.LegacyGauge;
import org.virtloom.ui.fleet.jobs.MachineJobs;
import org.virtloom.ui.kit.Tone;

/** One backup, from its start or discovery until its checkpoint has been confirmed or taken away. */
final class BackupRun implements DomainJobsViewModel.Follower {
    /** How it ended, in words. */
    record Outcome(Tone tone, String text) {}

    private final MachineViewModel machine;
    private final String title;
    private final MachineJobs jobs;
    private final Runnable onOutcome;
    private final JobControl control = JobControl.alongside();
    private final CompletableFuture<String> told = new CompletableFuture<>();
    private CompletableFuture<Optional<Backups.Started>> ours = CompletableFuture.completedFuture(Optional.empty());
    // Present only while the job runs: news from before that is of another backup.
    private Optional<LegacyGauge> gauge = Optional.empty();
    private Optional<Outcome> outcome = Optional.empty();
    private Runnable onEnd = () -> {};

    BackupRun(MachineViewModel machine, String title, MachineJobs jobs, Runnable onOutcome) {
        this.machine = machine;
        this.title = title;
        this.jobs = jobs;
        this.onOutcome = onOutcome;
    }

    String title() {
        return title;
    }

    JobControl control() {
        return control;
    }

    Optional<Outcome> outcome() {
        return outcome;
    }

    void whenEnded(Runnable action) {
        onEnd = action;
    }

    /** {@code started} is empty for another program's backup, whose checkpoint is left alone. */
    void follow(CompletableFuture<Optional<Backups.Started>> started, Function<LibvirtUri, String> virshCommand) {
        ours = started;
        gauge = Optional.of(new LegacyGauge(machine, jobs.ui(), control));
        jobs.follow(machine, title, virshCommand, told, control);
        Futures.whenDone(
                started,
                jobs.ui(),
                found -> found.flatMap(Backups.Started::checkpoint)
                        .ifPresent(name -> control.quitWarning().set(Messages.get("backups.quit", machine.name()))),
                failure -> {});
    }

    @Override
    public void read(DomainJob job) {
        gauge.ifPresent(known -> known.show(job));
    }

    @Override
    public void ended(DomainJob result) {
        if (gauge.isEmpty()) {
            return;
        }
        boolean aborted = gauge.get().wasAborted();
        gauge = Optional.empty();
        onEnd.run();
        control.commands().clear();
        control.note().set(Messages.get("backups.settling"));
        Domain domain = machine.domain();
        CompletableFuture<Optional<Backups.Started>> started = ours;
        Futures.whenDone(
                machine.change(
                        driver -> started.thenCompose(found -> new Backups(driver)
                                .settle(
                                        domain,
                                        found.orElse(new Backups.Started(List.of(), Optional.empty())),
                                        result)),
                        jobs.ui()),
                Runnable::run,
                left -> conclude(result, aborted, left),
                failure -> conclude(Tone.WARNING, Messages.get("backups.end.lost")));
    }

    private void conclude(DomainJob result, boolean aborted, Backups.Aftermath left) {
        String checkpoint =
                left.checkpoint() == Backups.Fate.NONE ? "" : Messages.of("backups.fate", left.checkpoint());
        String files = Listing.of(left.files()).toString();
        if (result.succeeded()) {
            conclude(
                    left.checkpoint() == Backups.Fate.UNCONFIRMED ? Tone.WARNING : Tone.GOOD,
                    left.files().isEmpty()
                            ? Messages.get("backups.end.done")
                            : Messages.get("backups.end.wrote", files),
                    checkpoint);
        } else if (!result.isOver()) {
            conclude(Tone.WARNING, Messages.get("backups.end.unknown"), checkpoint);
        } else {
            Optional<String> error = result.errorMessage().filter(message -> !aborted);
            conclude(
                    aborted ? Tone.ACCENT : Tone.BAD,
                    aborted
                            ? Messages.get("common.cancelled")
                            : error.map(message -> Messages.get("backups.end.failed", message.replaceFirst("\\.$", "")))
                                    .orElse(Messages.get("backups.end.stopped")),
                    checkpoint,
                    left.files().isEmpty() ? "" : Messages.get("backups.end.leftovers", files));
        }
    }

    private void conclude(Tone tone, String... sentences) {
        String text =
                Stream.of(sentences).filter(sentence -> !sentence.isEmpty()).collect(Collectors.joining(" "));
        outcome = Optional.of(new Outcome(tone, text));
        switch (tone) {
            case GOOD -> told.complete(text);
            case ACCENT -> told.completeExceptionally(new CancellationException(text));
            default -> told.completeExceptionally(new ExplainedException(Text.verbatim(text), ""));
        }
        onOutcome.run();
    }
}
