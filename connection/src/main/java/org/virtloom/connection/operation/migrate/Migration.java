package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.MigrateSetDowntime;
import org.virtloom.connection.calls.MigrateSetSpeed;
import org.virtloom.connection.calls.MigrateStartPostCopy;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.Progress;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.migration.Convergence;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationCommand;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.migration.MigrationStage;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.text.Text;

/**
 * The migration of one machine, from its checks to finding out where it is afterwards. It runs once, and can be
 * controlled while it runs.
 */
public final class Migration implements Operation<MigrationChecks, MigrationResult> {
    /** Called on any thread. */
    public interface Listener {
        void entered(MigrationStage stage);

        /** {@code bytesPerSecond} may be NaN, and {@code stuck} says that the guest changes its memory too fast. */
        void read(DomainJob figures, double bytesPerSecond, boolean stuck);
    }

    /** QEMU's default. */
    public static final long DEFAULT_DOWNTIME_MILLIS = 300;

    private static final Duration BETWEEN_READINGS = Duration.ofMillis(500);

    private final Host host;
    private final Host destinationHost;
    private final Domain machine;
    private final MigrationChoices choices;
    private final List<Host> otherDestinations;
    private final MigrationHost source;
    private final MigrationHost destination;
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final Convergence convergence = new Convergence();
    private final ProgressMeter meter = new ProgressMeter();
    private volatile MigrationStage stage = MigrationStage.WAITING;
    private volatile Optional<Conclusion> conclusion = Optional.empty();

    public Migration(Host host, Domain machine, Host destination, MigrationChoices choices) {
        this(host, machine, destination, choices, List.of());
    }

    /** A CPU model that the checks propose also works on {@code otherDestinations}. */
    public Migration(
            Host host, Domain machine, Host destination, MigrationChoices choices, List<Host> otherDestinations) {
        this.otherDestinations = otherDestinations;
        this.host = host;
        this.machine = machine;
        this.choices = choices;
        destinationHost = destination;
        source = new MigrationHost(host);
        this.destination = new MigrationHost(destination);
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    public Domain machine() {
        return machine;
    }

    public Host destination() {
        return destinationHost;
    }

    @Override
    public Host host() {
        return host;
    }

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(machine, Text.of("migration.job", machine.name(), destinationHost.name()), "");
    }

    /** Files are streamed through the operation's connections. A live migration opens its own. */
    @Override
    public boolean needsOwnConnection() {
        return !machine.state().isActive() || choices.mayShutDown();
    }

    @Override
    public Checked<MigrationChecks> inspect(Steps steps) {
        enter(steps, MigrationStage.CHECKING);
        MigrationChecks checks = survey(steps, choices);
        steps.job().setVirsh(MigrationCommand.of(checks.plan(), host.uri(), destinationHost.uri()));
        return Checked.of(checks, checks.all());
    }

    @Override
    public Outcome<MigrationResult> perform(Steps steps, MigrationChecks checks) {
        if (!checks.options().isOffline()) {
            return migrate(steps, checks);
        }
        return new ColdMove(steps, host, destinationHost, next -> enter(steps, next))
                .run(checks, options -> survey(steps, MigrationChoices.exactly(options)));
    }

    private MigrationChecks survey(Steps steps, MigrationChoices chosen) {
        MigrationSurvey survey = new MigrationSurvey(
                host, steps.driver(), destinationHost, steps.driverOf(destinationHost), otherDestinations);
        MigrationFacts facts = survey.read(machine.uuid()).join();
        return survey.check(facts, chosen.optionsFor(facts, host.uri(), destinationHost.uri()))
                .join();
    }

    private Outcome<MigrationResult> migrate(Steps steps, MigrationChecks checks) {
        MigrationPlan plan = checks.plan();
        MigrationOptions options = plan.options();
        long startNanos = steps.scheduler().nanos();
        try {
            enter(steps, MigrationStage.PREPARING);
            Preparation preparation = new Preparation(steps, checks, destinationHost);
            Text replaced = preparation.deleteOldCopies();
            List<String> images = makeImages(steps, plan);
            Optional<CarriedSnapshots> snapshots = plan.sourceFacts().snapshots() == 0
                    ? Optional.empty()
                    : Optional.of(CarriedSnapshots.sendAhead(preparation));
            Driver from = source.driver().join();
            Driver to = destination.driver().join();

            steps.beginChanging();
            steps.job().setQuitWarning(Text.of("migration.quit.managed", machine.name()));
            steps.job().onCancel(() -> Futures.afterwards(abort(), Runnable::run, () -> {}));
            Phases phases =
                    new Phases(from, to, plan, next -> enterPhase(steps, next, options), steps.job()::isCancelled);
            Conclusion ending = new Conclusion(
                    new Settlement(plan, source, destination, phases, snapshots), checks, images, replaced);
            conclusion = Optional.of(ending);
            // From here on, only the hosts' reported state decides what is undone.
            steps.keep(Text.of("migration.place.unknown", machine.name()));
            try {

                if (options.has(MigrationOption.DOWNTIME)) {
                    from.call(new MigrateSetDowntime(Refs.to(machine), options.number(MigrationOption.DOWNTIME)))
                            .join();
                }
                (options.isManaged() ? phases.handOver() : phases.leaveToSource()).join();
            } catch (RuntimeException failure) {
                ending.noteFailure(Futures.unwrap(failure));
                enter(steps, MigrationStage.SETTLING);
            }
            return ending.reach(steps, Optional.of(startNanos));
        } finally {
            // Closing also releases a source that still waits for the last phase, and leaves its copy of the guest
            // paused.
            source.close();
            destination.close();
            enter(steps, MigrationStage.OVER);
        }
    }

    /** The operation that queries the hosts again, if the migration's result was not final. */
    public SettleMigration lookAgain() {
        return new SettleMigration(host, machine, conclusion.orElseThrow());
    }

    /** Completes when the source has been asked to stop. The guest may still arrive, if it was nearly there. */
    public CompletableFuture<Done> abort() {
        return stage == MigrationStage.TRANSFERRING ? source.abortOnce(machine) : completedFuture(Done.DONE);
    }

    public CompletableFuture<Done> setBandwidth(long mebibytesPerSecond) {
        return steer(new MigrateSetSpeed(Refs.to(machine), mebibytesPerSecond));
    }

    public CompletableFuture<Done> setDowntime(long millis) {
        return steer(new MigrateSetDowntime(Refs.to(machine), millis));
    }

    public CompletableFuture<Done> startPostCopy() {
        return steer(new MigrateStartPostCopy(Refs.to(machine)));
    }

    /** Pauses the guest, so that it stops changing its memory. It is resumed on the destination. */
    public CompletableFuture<Done> pauseGuest() {
        return steer(new DomainSuspend(Refs.to(machine)));
    }

    private List<String> makeImages(Steps steps, MigrationPlan plan) {
        ImageSurvey survey = new ImageSurvey(steps.driverOf(destinationHost));
        for (NewImage wanted : plan.newImages()) {
            String path = wanted.image().source();
            steps.make(
                    path,
                    () -> survey.create(List.of(wanted), made -> {}),
                    made -> survey.discard(path).join());
        }
        return plan.newImages().stream().map(wanted -> wanted.image().source()).toList();
    }

    private CompletableFuture<Done> steer(Call<Done> call) {
        return stage == MigrationStage.TRANSFERRING
                ? source.call(call).thenApply(this::forgetPace)
                : failedFuture(new ExplainedException(Text.of("migration.notTransferring"), ""));
    }

    private void enterPhase(Steps steps, MigrationStage next, MigrationOptions options) {
        enter(steps, next);
        if (next == MigrationStage.TRANSFERRING) {
            if (!options.isManaged()) {
                steps.job().setQuitWarning(Text.NONE);
            }
            readLater(steps.job());
        }
    }

    private void enter(Steps steps, MigrationStage next) {
        stage = next;
        steps.job().setProgress(Optional.empty());
        steps.job().setNote(Text.named("migration.stage", next));
        listeners.forEach(listener -> listener.entered(next));
    }

    // Uses the shared connection. A failed reading only leaves a gap in the statistics.
    private void readLater(Job<?> job) {
        host.scheduler().after(BETWEEN_READINGS, Runnable::run, () -> {
            if (stage == MigrationStage.TRANSFERRING) {
                CompletableFuture<?> read = host.read(
                                driver -> new DomainJobs(driver).current(machine, Priority.BACKGROUND))
                        .thenAccept(
                                figures -> figures.filter(DomainJob::isRunning).ifPresent(known -> show(job, known)));
                Futures.afterwards(read, Runnable::run, () -> readLater(job));
            }
        });
    }

    // After a limit has changed, the rate measured so far is meaningless.
    private synchronized Done forgetPace(Done done) {
        meter.restart();
        convergence.restart();
        return done;
    }

    private synchronized void show(Job<?> job, DomainJob figures) {
        if (stage != MigrationStage.TRANSFERRING) {
            return;
        }
        // A cancel that came just before the transfer began found nothing to abort.
        if (job.isCancelled()) {
            Futures.afterwards(abort(), Runnable::run, () -> {});
        }
        convergence.read(figures);
        boolean stuck = convergence.isStuck();
        // The remaining data grows again with each pass, so the rate is measured from the data sent.
        double rate = figures.data()
                .map(data -> meter.read(figures.elapsedMillis(), data.processed(), data.total())
                        .bytesPerSecond())
                .orElse(Double.NaN);
        figures.data().ifPresent(data -> {
            job.setProgress(Optional.of(new Progress(data.done(), data.total(), stuck ? Double.NaN : rate)));
            job.setNote(stuck ? Text.of("migration.progress.stuckNote") : Text.NONE);
        });
        listeners.forEach(listener -> listener.read(figures, rate, stuck));
    }
}
