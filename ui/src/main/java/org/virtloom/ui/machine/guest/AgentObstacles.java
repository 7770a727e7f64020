package org.virtloom.ui.machine.guest;

import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;

/** Why a machine's agent cannot be reached; each answer is empty when it can. */
final class AgentObstacles {
    private AgentObstacles() {}

    /** A few words, for a disabled control. */
    static String of(MachineViewModel machine) {
        if (!machine.changeObstacle().isEmpty()) {
            return machine.changeObstacle();
        }
        if (!machine.kind().has(GuestKind.Feature.AGENT)) {
            return machine.kind().obstacle().toString();
        }
        if (!machine.domain().state().isExecuting()) {
            return Messages.of("lifecycle.obstacle", LifecycleAction.Obstacle.NOT_RUNNING);
        }
        return agent(machine) == DomainOutline.Agent.CONNECTED ? "" : Messages.get("guest.obstacle.noAgent");
    }

    /** Sentences that also say what to do. */
    static String explain(MachineViewModel machine) {
        if (of(machine).isEmpty() || !machine.isPresent() || machine.outline().isEmpty()) {
            return "";
        }
        if (agent(machine) == DomainOutline.Agent.NO_CHANNEL) {
            return Messages.get("guest.absent.noChannel");
        }
        if (!machine.domain().state().isExecuting()) {
            return Messages.get("guest.absent.notRunning");
        }
        return agent(machine) == DomainOutline.Agent.CONNECTED
                ? Messages.get("guest.absent.readOnly")
                : Messages.get("guest.absent.disconnected");
    }

    private static DomainOutline.Agent agent(MachineViewModel machine) {
        return machine.outline().map(DomainOutline::agent).orElse(DomainOutline.Agent.DISCONNECTED);
    }
}
