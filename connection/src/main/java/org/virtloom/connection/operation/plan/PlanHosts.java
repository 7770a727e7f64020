package org.virtloom.connection.operation.plan;

/** How a run reaches a plan's hosts, each by its URI or alias. */
public interface PlanHosts {
    String nameOf(String target);

    CompletableFuture<Host> connect(String target) throws InputException;

    HostQuery<List<Domain>> machines(String target, Plan.Machines wanted);
}
