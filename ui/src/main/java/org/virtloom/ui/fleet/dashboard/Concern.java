package org.virtloom.ui.fleet.dashboard;

import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.activity.Alert;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.plans.PlanProblems;
import org.virtloom.ui.kit.Tone;

/** A problem that needs the user's attention, on a machine or a host. */
public record Concern(
        Tone tone, String text, HostViewModel host, Optional<MachineViewModel> machine, Topic topic, Alert alert) {
    /** The page on which the problem can be fixed. */
    public enum Topic {
        MACHINES,
        STORAGE,
        PLANS,
        ACTIVITY
    }

    /** What has to be known of a host to tell that a concern has ended. */
    enum Scope {
        CONNECTION,
        MACHINES,
        STORAGE,
        PLANS,
        BACKUPS;

        String on(HostViewModel host) {
            return Words.of(this) + " " + host.ref().uri();
        }

        Alert alert(HostViewModel host, String subject, long occurredMillis, boolean notifies) {
            return new Alert(on(host) + " " + subject, on(host), occurredMillis, notifies);
        }
    }

    // A plan announces its own failure, even when no window is open. The problem's text is too long to use as a key.
    static Concern of(PlanProblems.Problem problem) {
        String subject =
                problem.machine().map(machine -> machine.domain().uuid() + " ").orElse("")
                        + Integer.toHexString(problem.text().hashCode());
        Alert alert = Scope.PLANS.alert(problem.host(), subject, problem.runMillis(), false);
        return problem.machine()
                .map(machine -> about(machine, problem.tone(), problem.text(), alert))
                .orElseGet(() -> new Concern(
                        problem.tone(), problem.text(), problem.host(), Optional.empty(), Topic.PLANS, alert));
    }

    /** A host that has never connected raises no alert, since the user has just seen the attempt fail. */
    static Stream<Concern> ofConnection(HostViewModel host) {
        return host.problem().stream()
                .map(problem -> new Concern(
                        Tone.BAD,
                        Messages.get("fleet.concern.host", host.name(), problem.cause()),
                        host,
                        Optional.empty(),
                        Topic.MACHINES,
                        Scope.CONNECTION.alert(host, "down", 0, host.is(ConnectionState.LOST))));
    }

    static Concern ofPivot(MachineViewModel machine) {
        return about(
                machine,
                Tone.WARNING,
                Messages.get("fleet.concern.pivot"),
                Scope.MACHINES.alert(machine.host(), machine.domain().uuid() + " pivot", 0, false));
    }

    static Concern about(MachineViewModel machine, Tone tone, String text, Alert alert) {
        return new Concern(
                tone,
                Messages.get(
                        "fleet.concern.machine", machine.name(), machine.host().name(), text),
                machine.host(),
                Optional.of(machine),
                Topic.MACHINES,
                alert);
    }
}
