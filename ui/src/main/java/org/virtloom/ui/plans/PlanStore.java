package org.virtloom.ui.plans;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.text.InputException;

/** Where plans and their runs are kept. The window and {@code run-due} use it at the same time. Each call may block. */
public interface PlanStore {
    /** The lock for running plans. Only one caller holds it at a time. */
    interface Turn extends AutoCloseable {
        @Override
        void close();
    }

    List<Plan> plans() throws InputException;

    /** By the plans' ids. */
    Map<String, PlanHistory> histories() throws InputException;

    /** Applies a change to what is stored now, so that another program's changes survive. */
    void change(UnaryOperator<List<Plan>> change) throws InputException;

    void note(Plan plan, PlanRun run) throws InputException;

    /** Empty while another run is under way. */
    Optional<Turn> takeTurn() throws InputException;
}
