package org.virtloom.ui.fleet.plans;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.plan.PlanRunner;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostServices;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.LastBackups;
import org.virtloom.ui.fleet.ListedMachine;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.plans.FailureAlarm;
import org.virtloom.ui.plans.PlanConnections;
import org.virtloom.ui.plans.PlanDuty;
import org.virtloom.ui.plans.PlanFiles;
import org.virtloom.ui.plans.PlanFollowing;
import org.virtloom.ui.plans.PlanScope;
import org.virtloom.ui.plans.PlanStore;
import org.virtloom.ui.plans.UnsavedPlans;
import org.virtloom.ui.plans.UserTimer;
import org.virtloom.ui.settings.SavedConnection;

/**
 * The backup plans, which all windows share. Their files are read again now and then, since {@code run-due} writes them
 * too.
 */
public final class PlansViewModel implements AutoCloseable {
    private static final Duration BETWEEN_READS = Duration.ofSeconds(20);

    /** What the files held when they were last read. */
    private record Stored(
            List<Plan> plans, Map<String, PlanHistory> histories, boolean timerOn, Optional<Text> problem) {}

    /** Work on this computer's files or programs. */
    private interface Chore<T> {
        T run() throws InputException;
    }

    final FleetViewModel fleet;
    final JobsViewModel jobs;

    private final HostServices services;
    private final PlanStore store;
    private final Optional<UserTimer> timer;
    private final Worker files = new Worker("plans");
    private final Signal changed = new Signal();
    private final Set<JobViewModel> seenEnded = new HashSet<>();
    private Optional<Stored> stored = Optional.empty();
    private Optional<String> running = Optional.empty();
    private Text timerProblem = Text.NONE;

    /** The demo saves nothing, installs nothing and runs no command of the user's. */
    public PlansViewModel(FleetViewModel fleet, JobsViewModel jobs, HostServices services, boolean demo) {
        this.fleet = fleet;
        this.jobs = jobs;
        this.services = services;
        store = demo ? new UnsavedPlans() : new PlanFiles(AppFolders.of(services.environment()));
        timer = demo ? Optional.empty() : Optional.of(UserTimer.of(services.environment()));
        fleet.changed()
                .listen(() -> fleet.hosts().forEach(host -> host.lastBackups().readIfOld()));
        jobs.changed().listen(this::followJobs);
        refresh();
        files.every(BETWEEN_READS, this::read);
    }

    /** Fires when a plan, its runs or the timer change, and as time passes. */
    public Signal changed() {
        return changed;
    }

    public List<Plan> plans() {
        return stored.map(Stored::plans).orElse(List.of());
    }

    public PlanHistory history(Plan plan) {
        return stored.map(known -> known.histories.get(plan.id())).orElse(PlanHistory.NONE);
    }

    /** Why the plans cannot be read. */
    public Optional<Text> problem() {
        return stored.flatMap(Stored::problem);
    }

    /** Keeps a machine that has moved in its plans. It is given as it was on the source, and as it is now. */
    public void follow(MachineViewModel before, MachineViewModel now) {
        Plan.Moved move = new Plan.Moved(
                now.domain().uuid(),
                now.name(),
                before.host().entry().target(),
                now.host().entry().target());
        ListedMachine seen = new ListedMachine(before.hostNames(), now.domain(), before.outline(), before.addresses());
        PlanFollowing following = new PlanFollowing(store, fleet.config());
        Futures.whenDone(
                perform(files, () -> {
                    following.note(move, wanted -> PlanScope.takesIn(seen, wanted));
                    return Done.DONE;
                }),
                Runnable::run,
                done -> {},
                cause -> services.notices()
                        .warn(Messages.get(
                                "plans.notFollowed",
                                move.name(),
                                Failures.of(cause).cause())));
    }

    /** Reads the files now. */
    public void refresh() {
        files.execute(this::read);
    }

    @Override
    public void close() {
        files.close();
    }

    public boolean isLoaded() {
        return stored.isPresent();
    }

    boolean isDemo() {
        return timer.isEmpty();
    }

    boolean isTimerOn() {
        return stored.filter(Stored::timerOn).isPresent();
    }

    Text timerProblem() {
        return timerProblem;
    }

    /** The id of the plan that this window is running. */
    Optional<String> running() {
        return running;
    }

    /** The time of the next run, which is now if a run was missed. */
    Instant next(Plan plan) {
        Instant now = jobs.now();
        return Collections.max(List.of(now, history(plan).next(plan, now, ZoneId.systemDefault())));
    }

    boolean isDue(Plan plan) {
        return history(plan).isDue(plan, jobs.now(), ZoneId.systemDefault());
    }

    String hostName(String target) {
        return fleet.host(target).map(HostViewModel::name).orElse(target);
    }

    String placeOf(Plan.Moved move) {
        return Messages.get("plans.movedTo", move.name(), hostName(move.to()));
    }

    CompletableFuture<Done> save(Plan plan) {
        return change(all -> all.stream().anyMatch(old -> old.id().equals(plan.id()))
                ? all.stream()
                        .map(old -> old.id().equals(plan.id()) ? plan : old)
                        .toList()
                : Stream.concat(all.stream(), Stream.of(plan)).toList());
    }

    void delete(Plan plan) {
        warnIfFailed(change(
                all -> all.stream().filter(old -> !old.id().equals(plan.id())).toList()));
    }

    void setPaused(Plan plan, boolean paused) {
        Instant now = jobs.now();
        warnIfFailed(change(all -> all.stream()
                .map(old -> old.id().equals(plan.id()) ? old.withPaused(paused, now) : old)
                .toList()));
    }

    void setTimer(boolean on) {
        timer.ifPresent(system -> Futures.whenDone(
                perform(files, () -> {
                    if (on) {
                        system.install();
                    } else {
                        system.remove();
                    }
                    return Done.DONE;
                }),
                Runnable::run,
                done -> showTimer(Text.NONE),
                cause -> showTimer(Text.of(
                        on ? "plans.timer.notInstalled" : "plans.timer.failed",
                        Failures.of(cause).cause()))));
    }

    CompletableFuture<List<PlanRunner.Forecast>> forecast(Plan plan) {
        PlanDuty duty = duty();
        Instant time = next(plan);
        return perform(task -> Worker.spawn("check", task), () -> duty.forecast(plan, time));
    }

    void runNow(Plan plan) {
        Job<Done> whole = new Job<>(Job.Description.of(Text.of("plans.run.title", plan.name()), ""), jobs.scheduler());
        whole.setActions(List.of(Job.Action.of("cancel-plan", Text.of("common.cancel"), whole::cancel)));
        whole.setQuitWarning(Text.of("plans.run.quit", plan.name()));
        jobs.track(this, whole);
        running = Optional.of(plan.id());
        changed.fire();
        PlanDuty duty = duty();
        Consumer<Outcome<Done>> end = outcome -> {
            running = Optional.empty();
            whole.end(outcome);
            changed.fire();
        };
        Futures.whenDone(
                perform(task -> Worker.spawn("operation", task), () -> duty.runNow(plan.id(), whole)),
                Runnable::run,
                runs -> end.accept(runs.map(PlansViewModel::outcome)
                        .orElseGet(() -> Outcome.of(Outcome.Kind.BLOCKED, Text.of("plans.busy")))),
                cause -> end.accept(Outcome.of(Outcome.Kind.FAILED, Failures.of(cause))));
    }

    private static Outcome<Done> outcome(List<PlanRun> runs) {
        if (runs.isEmpty()) {
            return Outcome.of(Outcome.Kind.BLOCKED, Text.of("plans.run.planGone"));
        }
        PlanRun run = runs.get(0);
        Outcome.Kind failed =
                run.failures().size() < run.results().size() ? Outcome.Kind.PARTLY_DONE : Outcome.Kind.FAILED;
        Outcome.Kind ended = run.failed() ? failed : Outcome.Kind.SUCCEEDED;
        return Outcome.of(
                run.cancelled() ? Outcome.Kind.CANCELLED : ended,
                new Failure(
                        run.summary(),
                        run.results().stream()
                                .map(result -> result.line().toString())
                                .collect(Collectors.joining("\n"))));
    }

    private PlanDuty duty() {
        Map<String, Host> connected = fleet.hosts().stream()
                .filter(host -> host.is(ConnectionState.CONNECTED))
                .collect(Collectors.toMap(host -> host.entry().target(), HostViewModel::connection));
        List<SavedConnection> saved =
                fleet.hosts().stream().map(host -> host.entry().connection()).toList();
        ClientConfig config = fleet.config();
        return new PlanDuty(
                store,
                jobs.scheduler(),
                ZoneId.systemDefault(),
                () -> new PlanConnections(services.connector(), services.environment(), config, saved, connected),
                this::raiseAlarm);
    }

    private void raiseAlarm(Plan plan, PlanRun run) {
        try {
            if (!isDemo()) {
                new FailureAlarm(services.environment()).raise(plan, run);
            }
        } catch (InputException e) {
            jobs.ui()
                    .execute(() ->
                            services.notices().warn(Messages.get("plans.alarm.commandFailed", plan.name(), e.text())));
        }
    }

    private CompletableFuture<Done> change(UnaryOperator<List<Plan>> change) {
        return perform(files, () -> {
            store.change(change);
            return Done.DONE;
        });
    }

    /** The future completes on the UI thread, after the changes are shown. */
    private <T> CompletableFuture<T> perform(Executor where, Chore<T> chore) {
        return CompletableFuture.supplyAsync(
                        () -> {
                            try {
                                return chore.run();
                            } catch (InputException e) {
                                throw new CompletionException(e);
                            }
                        },
                        where)
                .whenCompleteAsync((result, failure) -> read(), files)
                .whenCompleteAsync((result, failure) -> {}, jobs.ui());
    }

    private void warnIfFailed(CompletableFuture<Done> work) {
        Futures.whenDone(
                work,
                Runnable::run,
                done -> {},
                cause -> services.notices().warn(Failures.of(cause).cause().toString()));
    }

    private void showTimer(Text problem) {
        timerProblem = problem;
        changed.fire();
    }

    private void read() {
        boolean timerOn = timer.filter(UserTimer::isInstalled).isPresent();
        try {
            show(new Stored(store.plans(), store.histories(), timerOn, Optional.empty()));
        } catch (InputException e) {
            show(new Stored(List.of(), Map.of(), timerOn, Optional.of(e.text())));
        }
    }

    private void show(Stored now) {
        jobs.ui().execute(() -> {
            boolean ran = stored.filter(before -> !before.histories.equals(now.histories))
                    .isPresent();
            stored = Optional.of(now);
            fleet.hosts().stream()
                    .map(HostViewModel::lastBackups)
                    .forEach(ran ? LastBackups::read : LastBackups::readIfOld);
            changed.fire();
        });
    }

    /** The title of a job for many machines does not say whether it made backups. */
    private void followJobs() {
        List<JobViewModel> ended =
                jobs.all().stream().filter(job -> !job.isRunning()).toList();
        boolean backedUp = ended.stream()
                .filter(job -> !seenEnded.contains(job))
                .anyMatch(job -> job.description().title().key().startsWith("backups.")
                        || !(job.subject() instanceof MachineViewModel
                                || job.subject() instanceof HostViewModel
                                || job.subject().equals(this)));
        seenEnded.clear();
        seenEnded.addAll(ended);
        if (backedUp) {
            fleet.hosts().forEach(host -> host.lastBackups().read());
        }
    }
}
