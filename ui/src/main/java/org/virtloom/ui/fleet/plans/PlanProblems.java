package org.virtloom.ui.fleet.plans;

import java.time.Instant;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.LastBackups;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.plans.PlanScope;

/** What is wrong with the plans and with the machines that they are for. It asks no host. */
public final class PlanProblems {
    /**
     * {@code machine} is set if a machine lacks a backup, and empty for a problem of a plan. {@code runMillis} is the
     * start of the failed run, or zero.
     */
    public record Problem(
            Tone tone, String text, HostViewModel host, Optional<MachineViewModel> machine, long runMillis) {
        Problem(Tone tone, String text, HostViewModel host, Optional<MachineViewModel> machine) {
            this(tone, text, host, machine, 0);
        }

        Problem ofRun(PlanRun run) {
            return new Problem(tone, text, host, machine, run.started().toEpochMilli());
        }
    }

    private final PlansViewModel model;
    private Optional<List<Problem>> found = Optional.empty();

    public PlanProblems(PlansViewModel model) {
        this.model = model;
        model.changed().listen(() -> found = Optional.empty());
        model.fleet.changed().listen(() -> found = Optional.empty());
    }

    public List<Problem> all() {
        if (found.isEmpty()) {
            List<Plan> active =
                    model.plans().stream().filter(plan -> !plan.paused()).toList();
            found = Optional.of(Stream.of(
                            model.problem().stream()
                                    .flatMap(cause -> about(
                                            "",
                                            Tone.BAD,
                                            Messages.get("plans.line", Messages.get("plans.unusable"), cause))),
                            model.plans().stream().flatMap(this::ofPlan),
                            model.fleet.hosts().stream().flatMap(host -> ofMachines(host, active)))
                    .flatMap(Function.identity())
                    .toList());
        }
        return found.get();
    }

    private Stream<Problem> ofPlan(Plan plan) {
        PlanHistory history = model.history(plan);
        Instant now = model.jobs.now();
        Stream<Problem> failed = history.last().stream()
                .flatMap(run -> run.failures().stream())
                .flatMap(result -> about(
                        result.host(),
                        Tone.BAD,
                        Messages.get("plans.concern.failed", plan.name(), result.name(), result.cause())))
                .map(problem -> problem.ofRun(history.last().orElseThrow()));
        return history.isOverdue(plan, now, ZoneId.systemDefault())
                ? Stream.concat(
                        failed,
                        about(
                                plan.hosts().get(0),
                                Tone.WARNING,
                                Messages.get(
                                        "plans.concern.late",
                                        plan.name(),
                                        LastBackups.minute(history.next(plan, now, ZoneId.systemDefault())))))
                : failed;
    }

    /** A host that is no longer in the list must not hide a failure. */
    private Stream<Problem> about(String target, Tone tone, String text) {
        return model
                .fleet
                .host(target)
                .or(() -> model.fleet.hosts().stream().findFirst())
                .map(host -> new Problem(tone, text, host, Optional.empty()))
                .stream();
    }

    /** One problem for each machine at most, and none for one whose failure is named already. */
    private Stream<Problem> ofMachines(HostViewModel host, List<Plan> plans) {
        Map<MachineViewModel, Problem> problems = new LinkedHashMap<>();
        for (Plan plan : plans) {
            if (plan.kind() == Plan.Kind.BACKUP
                    && plan.reaches(host.entry().target()::equals)
                    && host.is(ConnectionState.CONNECTED)
                    && host.lastBackups().isKnown()) {
                Set<UUID> named = model.history(plan).last().stream()
                        .flatMap(run -> run.failures().stream())
                        .flatMap(result -> result.machine().stream())
                        .collect(Collectors.toSet());
                for (MachineViewModel machine : PlanScope.among(candidates(host, plan), plan.machines())) {
                    // Wait until its XML is read. Before that, a search such as -tag:test would wrongly match it.
                    if (machine.outline().isPresent()
                            && !named.contains(machine.domain().uuid())) {
                        lack(plan, machine)
                                .ifPresent(text -> problems.putIfAbsent(
                                        machine, new Problem(Tone.WARNING, text, host, Optional.of(machine))));
                    }
                }
            }
        }
        return problems.values().stream();
    }

    private static List<MachineViewModel> candidates(HostViewModel host, Plan plan) {
        Set<UUID> followed = plan.moved().stream().map(Plan.Moved::machine).collect(Collectors.toSet());
        return plan.hosts().contains(host.entry().target())
                ? host.machines()
                : host.machines().stream()
                        .filter(machine -> followed.contains(machine.domain().uuid()))
                        .toList();
    }

    private Optional<String> lack(Plan plan, MachineViewModel machine) {
        Optional<Instant> last = machine.host().lastBackups().of(machine);
        if (last.isEmpty()) {
            return Optional.of(Messages.get("plans.concern.never", plan.name()));
        }
        return last.filter(time -> plan.isOverdueAfter(time, model.jobs.now(), ZoneId.systemDefault()))
                .map(time -> Messages.get("plans.concern.overdue", LastBackups.minute(time)));
    }
}
