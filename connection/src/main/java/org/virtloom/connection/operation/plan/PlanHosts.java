package org.virtloom.connection.operation.plan;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.host.Host;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.text.InputException;

/** How a run reaches a plan's hosts, each by its URI or alias. */
public interface PlanHosts {
    String nameOf(String target);

    CompletableFuture<Host> connect(String target) throws InputException;

    HostQuery<List<Domain>> machines(String target, Plan.Machines wanted);

    /** Called for a host or machine that a run could not reach, and so has no job for. */
    default void missed(Plan plan, PlanRun.Result result) {}
}
