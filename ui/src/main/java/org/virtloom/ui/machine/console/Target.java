package org.virtloom.ui.machine.console;

import java.util.Optional;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.power.LifecycleViewModel;

/**
 * A running machine whose XML is known. A console belongs to one run, and so to one {@code runId}.
 *
 * @param xml the running document
 */
record Target(MachineViewModel machine, int runId, XmlElement xml) {
    static Optional<Target> of(ConfigViewModel config) {
        return config.selection()
                .get()
                .filter(machine ->
                        machine.isPresent() && machine.domain().state().isActive())
                // The XML of an earlier run names a port that may now be another machine's.
                .flatMap(machine -> config.live()
                        .filter(xml -> xml.attribute("id")
                                .orElse("")
                                .equals(Integer.toString(machine.domain().id())))
                        .map(xml -> new Target(machine, machine.domain().id(), xml)));
    }

    /** The placeholder that is shown while there is no target. */
    static Blank absence(ConfigViewModel config, LifecycleViewModel lifecycle) {
        return config.selection()
                .get()
                .filter(machine -> !machine.domain().state().isActive())
                .map(machine -> Blank.of(
                        Blank.Kind.EMPTY,
                        Messages.get("console.off", machine.name()),
                        Messages.get("console.offText"),
                        renamed("console-start", lifecycle.command(LifecycleAction.START))))
                .or(() -> config.blank().getValue())
                .orElse(Blank.of(Blank.Kind.LOADING, Messages.get("console.connecting"), ""));
    }

    private static Command renamed(String id, Command command) {
        return new Command(id, command.label(), command.obstacle(), command.action());
    }
}
