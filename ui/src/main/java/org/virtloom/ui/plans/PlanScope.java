package org.virtloom.ui.plans;

import java.util.List;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.restore.TestMachine;
import org.virtloom.model.search.Query;
import org.virtloom.ui.fleet.MachineSearch;

/** Which machines a plan is for, in the window and in a run alike. */
public final class PlanScope {
    private PlanScope() {}

    /** A search term without a value would be ignored, and so would select more machines. */
    public static boolean isSearch(String text) {
        return !Query.hasEmptyTerm(text)
                && !MachineSearch.parse(text, List.of()).terms().isEmpty();
    }

    public static boolean takesIn(MachineSearch.Facts machine, Plan.Machines wanted) {
        return !among(List.of(machine), wanted).isEmpty();
    }

    /**
     * A tag, host or state must match exactly, so that a plan means the same on every host and day. The temporary
     * machine of a test restore is never included.
     */
    public static <M extends MachineSearch.Facts> List<M> among(List<M> all, Plan.Machines wanted) {
        List<M> machines = all.stream()
                .filter(machine -> !TestMachine.isNamed(
                        machine.domain().name(), machine.domain().uuid()))
                .toList();
        if (wanted instanceof Plan.Search search) {
            Query query = Query.parse(search.text(), (field, word) -> true);
            return machines.stream()
                    .filter(machine -> query.matches(field -> MachineSearch.values(machine, field)))
                    .toList();
        }
        return wanted instanceof Plan.Chosen chosen
                ? machines.stream()
                        .filter(machine ->
                                chosen.names().containsKey(machine.domain().uuid()))
                        .toList()
                : machines;
    }
}
