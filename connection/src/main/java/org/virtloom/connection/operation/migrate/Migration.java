package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainAbortJob;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.MigrateSetDowntime;
import org.virtloom.connection.calls.MigrateSetSpeed;
import org.virtloom.connection.calls.MigrateStartPostCopy;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** One machine's move, from the last check to the question where it is now. */
public final class Migration {
    /** QEMU's own. */
    public static final long DEFAULT_DOWNTIME_MILLIS = 300;

    /** How far a migration is. */
    public enum Stage {
        WAITING,
        CHECKING,
        PREPARING,
        TRANSFERRING,
        SWITCHING,
        /** Something failed, and the hosts are asked where the guest is. */
        SETTLING,
        OVER
    }

    private final MigrationHost source;
    private final MigrationHost destination;
    private final Domain domain;
    private final MigrationOptions options;
    private final Consumer<Stage> stages;
    private final List<String> madeImages = new CopyOnWriteArrayList<>();
    private volatile Stage stage = Stage.WAITING;
    private volatile boolean cancelled;
    private volatile Optional<Throwable> failure = Optional.empty();
    private volatile Optional<Settlement> settlement = Optional.empty();

    /** {@code stages} is told on any thread. */
    public Migration(
            MigrationHost source,
            MigrationHost destination,
            Domain domain,
            MigrationOptions options,
            Consumer<Stage> stages) {
        this.source = source;
        this.destination = destination;
        this.domain = domain;
        this.options = options;
        this.stages = stages;
    }

    /**
     * Checks once more, since the hosts may have changed, and stops at a blocker or at a warning whose subject is not
     * among the accepted. Fails only if nothing was begun.
     */
    public CompletableFuture<MigrationResult> run(Set<Finding.Identity> acceptedWarnings) {
        enter(Stage.CHECKING);
        return source.driver()
                .thenCompose(from -> destination.driver().thenCompose(to -> {
                    MigrationSurvey survey = new MigrationSurvey(source.name(), from, destination.name(), to);
                    return survey.read(domain.uuid())
                            .thenCompose(facts -> survey.check(facts, options))
                            .thenCompose(checks -> move(from, to, approved(checks, acceptedWarnings)));
                }))
                .whenComplete((result, fault) -> hangUp());
    }

    /** Asks the hosts again after a result that was not settled. */
    public CompletableFuture<MigrationResult> lookAgain() {
        return conclude(settlement.orElseThrow()).whenComplete((result, fault) -> hangUp());
    }

    /** Completes when the source has been asked to stop. The guest may still arrive, if it was nearly there. */
    public CompletableFuture<Done> cancel() {
        cancelled = true;
        return stage == Stage.TRANSFERRING
                ? source.call(new DomainAbortJob(Refs.to(domain)))
                : completedFuture(Done.DONE);
    }

    public CompletableFuture<Done> setBandwidth(long mebibytesPerSecond) {
        return steer(new MigrateSetSpeed(Refs.to(domain), mebibytesPerSecond));
    }

    public CompletableFuture<Done> setDowntime(long millis) {
        return steer(new MigrateSetDowntime(Refs.to(domain), millis));
    }

    public CompletableFuture<Done> startPostCopy() {
        return steer(new MigrateStartPostCopy(Refs.to(domain)));
    }

    /** A paused guest changes no more memory. It runs again on the destination. */
    public CompletableFuture<Done> pauseGuest() {
        return steer(new DomainSuspend(Refs.to(domain)));
    }

    private CompletableFuture<Done> steer(Call<Done> call) {
        return stage == Stage.TRANSFERRING
                ? source.call(call)
                : failedFuture(new ExplainedException(Text.of("migration.notTransferring"), ""));
    }

    private static MigrationPlan approved(MigrationChecks checks, Set<Finding.Identity> acceptedWarnings) {
        checks.all().stream()
                .filter(finding -> finding.is(Verdict.BLOCKER)
                        || (finding.is(Verdict.WARNING) && !acceptedWarnings.contains(finding.identity())))
                .findFirst()
                .ifPresent(finding -> {
                    throw new ExplainedException(
                            finding.text(), finding.advice().toString());
                });
        return checks.plan();
    }

    private CompletableFuture<MigrationResult> move(Driver from, Driver to, MigrationPlan plan) {
        enter(Stage.PREPARING);
        Phases phases = new Phases(from, to, plan, this::enter, () -> cancelled);
        Settlement ending = new Settlement(plan, source, destination, phases);
        settlement = Optional.of(ending);
        return new ImageSurvey(to)
                .create(plan.newImages(), madeImages::add)
                .thenCompose(done -> options.has(MigrationOption.DOWNTIME)
                        ? from.call(new MigrateSetDowntime(Refs.to(domain), options.number(MigrationOption.DOWNTIME)))
                        : completedFuture(done))
                .thenCompose(done -> options.isManaged() ? phases.handOver() : phases.leaveToSource())
                .exceptionally(fault -> {
                    failure = Optional.of(Futures.unwrap(fault));
                    enter(Stage.SETTLING);
                    return Done.DONE;
                })
                .thenCompose(done -> conclude(ending));
    }

    private CompletableFuture<MigrationResult> conclude(Settlement ending) {
        return ending.settle().thenCompose(seen -> {
            Optional<Domain> arrived =
                    seen.destination().domain().filter(unused -> seen.place() == GuestLocation.Place.DESTINATION);
            CompletableFuture<DomainJob> job = arrived.filter(unused -> !options.isOffline())
                    .map(there -> destination
                            .driver()
                            .thenCompose(driver -> new DomainJobs(driver).completed(there))
                            .exceptionally(fault -> DomainJob.NONE))
                    .orElseGet(() -> completedFuture(DomainJob.NONE));
            CompletableFuture<List<Text>> remarks = arrived.map(
                            there -> carryAutostart(ending.plan().domain(), there))
                    .orElseGet(() -> removeImages(seen));
            boolean aborted = failure.filter(cause ->
                            cause instanceof LibvirtException refusal && refusal.is(ErrorCode.OPERATION_ABORTED))
                    .isPresent();
            return job.thenCombine(
                    remarks,
                    (stats, said) -> new MigrationResult(
                            seen, failure.filter(cause -> !aborted).map(Failures::of), aborted, stats, said));
        });
    }

    // libvirt keeps autostart outside the definition, and so loses it.
    private CompletableFuture<List<Text>> carryAutostart(Domain before, Domain there) {
        if (!before.autostart() || !options.has(MigrationOption.UNDEFINE_SOURCE)) {
            return completedFuture(List.of());
        }
        return destination
                .call(new DomainSetAutostart(Refs.to(there), true))
                .handle((done, fault) -> fault == null
                        ? List.of()
                        : List.of(Text.of(
                                "migration.autostartLost", Failures.of(fault).cause())));
    }

    // Unless the guest is known to go on without them, they may hold its newest data.
    private CompletableFuture<List<Text>> removeImages(GuestLocation seen) {
        if (madeImages.isEmpty() || seen.place() != GuestLocation.Place.SOURCE) {
            return completedFuture(List.of());
        }
        List<String> images = List.copyOf(madeImages);
        return destination
                .driver()
                .thenCompose(driver -> Futures.all(
                        images.stream().map(new ImageSurvey(driver)::discard).toList()))
                .handle((done, fault) -> {
                    if (fault != null) {
                        return List.of(Text.of("migration.imagesLeft", destination.name(), Listing.of(images)));
                    }
                    madeImages.clear();
                    return List.of();
                });
    }

    private void enter(Stage next) {
        stage = next;
        stages.accept(next);
    }

    // This also frees a source that still waits for the last phase, and leaves its copy paused.
    private void hangUp() {
        source.close();
        destination.close();
        enter(Stage.OVER);
    }
}
