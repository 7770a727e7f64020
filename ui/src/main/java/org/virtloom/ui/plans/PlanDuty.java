package org.virtloom.ui.plans;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.plan.PlanRunner;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.text.InputException;

/**
 * Runs plans one at a time, records their results, and reports failures. The window and the command both use it.
 * Methods block.
 */
public record PlanDuty(
        PlanStore store, Scheduler scheduler, ZoneId zone, Supplier<PlanConnections> connections, Listener listener) {
    /** Called on the thread that runs the plan. */
    public interface Listener {
        default void result(Plan plan, PlanRun.Result result) {}

        void failed(Plan plan, PlanRun run);
    }

    /** The runs that were made; empty if another run is under way. */
    public Optional<List<PlanRun>> runDue(Job<?> whole) throws InputException {
        return inTurn(whole, (plan, history) -> history.isDue(plan, scheduler.now(), zone));
    }

    /** The same for one plan, whether it is due or not. */
    public Optional<List<PlanRun>> runNow(String id, Job<?> whole) throws InputException {
        return inTurn(whole, (plan, history) -> plan.id().equals(id));
    }

    public List<PlanRunner.Forecast> forecast(Plan plan, Instant time) {
        try (PlanConnections hosts = connections.get()) {
            return new PlanRunner(plan, hosts, scheduler, zone).forecast(time);
        }
    }

    private Optional<List<PlanRun>> inTurn(Job<?> whole, BiPredicate<Plan, PlanHistory> wanted) throws InputException {
        Optional<PlanStore.Turn> turn = store.takeTurn();
        if (turn.isEmpty()) {
            return Optional.empty();
        }
        try {
            List<PlanRun> runs = new ArrayList<>();
            Set<String> made = new HashSet<>();
            // Read the plans again after each run, since a run takes long and the user may have changed the next plan.
            for (Optional<Plan> next = next(wanted, made);
                    next.isPresent() && !whole.isCancelled();
                    next = next(wanted, made)) {
                made.add(next.get().id());
                runs.add(run(next.get(), whole));
            }
            return Optional.of(runs);
        } finally {
            turn.get().close();
        }
    }

    private Optional<Plan> next(BiPredicate<Plan, PlanHistory> wanted, Set<String> made) throws InputException {
        Map<String, PlanHistory> histories = store.histories();
        return store.plans().stream()
                .filter(plan -> !made.contains(plan.id())
                        && wanted.test(plan, histories.getOrDefault(plan.id(), PlanHistory.NONE)))
                .findFirst();
    }

    private PlanRun run(Plan plan, Job<?> whole) throws InputException {
        // Record the run before it starts. If recording failed only at the end, the plan would run again and again, and
        // retention would delete all its older backups.
        store.note(plan, new PlanRun(scheduler.now(), true, List.of()));
        PlanRun run;
        try (PlanConnections hosts = connections.get()) {
            run = new PlanRunner(plan, hosts, scheduler, zone).run(whole, result -> listener.result(plan, result));
        }
        store.note(plan, run);
        if (run.failed() && !run.cancelled()) {
            listener.failed(plan, run);
        }
        return run;
    }
}
