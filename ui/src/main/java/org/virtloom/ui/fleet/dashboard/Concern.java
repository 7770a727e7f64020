package org.virtloom.ui.fleet.dashboard;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.StateText;
import org.virtloom.ui.fleet.plans.PlanProblems;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/** Something that needs a person. It is about a machine, or else its host. */
public record Concern(Tone tone, String text, HostViewModel host, Optional<MachineViewModel> machine, Topic topic) {
    /** Where it is dealt with. */
    public enum Topic {
        MACHINES,
        STORAGE,
        PLANS
    }

    private static final double NEARLY_FULL = 0.9;

    static Concern of(PlanProblems.Problem problem) {
        return problem.machine()
                .map(machine -> about(machine, problem.tone(), problem.text()))
                .orElseGet(() ->
                        new Concern(problem.tone(), problem.text(), problem.host(), Optional.empty(), Topic.PLANS));
    }

    static Stream<Concern> ofHost(HostViewModel host) {
        Stream<Concern> down = host.problem().stream()
                .map(problem -> new Concern(
                        Tone.BAD,
                        Messages.get("fleet.concern.host", host.name(), problem.cause()),
                        host,
                        Optional.empty(),
                        Topic.MACHINES));
        return Stream.concat(
                down,
                host.machines().stream()
                        .filter(machine -> machine.stateText().look() == StateText.Look.TROUBLE)
                        .map(machine ->
                                about(machine, Tone.BAD, machine.stateText().inFull())));
    }

    static Concern about(MachineViewModel machine, Tone tone, String text) {
        return new Concern(
                tone,
                Messages.get(
                        "fleet.concern.machine", machine.name(), machine.host().name(), text),
                machine.host(),
                Optional.of(machine),
                Topic.MACHINES);
    }

    // A pool of LUNs or device nodes is always all taken.
    static Stream<Concern> ofPools(HostViewModel host, List<PoolDetails> pools) {
        return pools.stream()
                .filter(pool -> pool.takesNewVolumes() && !pool.pool().isTemporary() && pool.usedShare() >= NEARLY_FULL)
                .map(pool -> new Concern(
                        Tone.WARNING,
                        Messages.get("fleet.concern.pool", pool.name(), host.name(), Units.bytes((double)
                                pool.pool().availableBytes())),
                        host,
                        Optional.empty(),
                        Topic.STORAGE));
    }
}
