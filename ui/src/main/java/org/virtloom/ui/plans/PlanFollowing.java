package org.virtloom.ui.plans;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.text.InputException;

/** Keeps a machine in its plans when it moves to a host that they do not name. Its methods block. */
public record PlanFollowing(PlanStore store, ClientConfig config) {
    /** Whether any plan has machines on the host of this URI or alias. */
    public boolean concerns(String target) throws InputException {
        return store.plans().stream().anyMatch(plan -> plan.reaches(host -> isSameHost(host, target)));
    }

    /** {@code isSelected} says whether a plan's machine selection includes this machine. */
    public void note(Plan.Moved move, Predicate<Plan.Machines> isSelected) throws InputException {
        UnaryOperator<List<Plan>> change = plans -> plans.stream()
                .map(plan -> plan.after(move, isSelected.test(plan.machines()), this::isSameHost))
                .toList();
        List<Plan> before = store.plans();
        if (!change.apply(before).equals(before)) {
            store.change(change);
        }
    }

    private boolean isSameHost(String one, String other) {
        try {
            return one.equals(other) || config.resolve(one).equals(config.resolve(other));
        } catch (InputException unknownAlias) {
            return false;
        }
    }
}
