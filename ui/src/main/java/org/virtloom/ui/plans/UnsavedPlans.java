package org.virtloom.ui.plans;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;

/** The demo's plans, which are kept only in memory. */
public final class UnsavedPlans implements PlanStore {
    private final Semaphore turn = new Semaphore(1);
    private final Map<String, PlanHistory> histories = new HashMap<>();
    private List<Plan> plans = List.of();

    @Override
    public synchronized List<Plan> plans() {
        return plans;
    }

    @Override
    public synchronized Map<String, PlanHistory> histories() {
        return Map.copyOf(histories);
    }

    @Override
    public synchronized void change(UnaryOperator<List<Plan>> change) {
        plans = change.apply(plans);
    }

    @Override
    public synchronized void note(Plan plan, PlanRun run) {
        histories.put(
                plan.id(), histories.getOrDefault(plan.id(), PlanHistory.NONE).with(run));
    }

    @Override
    public Optional<Turn> takeTurn() {
        return turn.tryAcquire() ? Optional.of(turn::release) : Optional.empty();
    }
}
