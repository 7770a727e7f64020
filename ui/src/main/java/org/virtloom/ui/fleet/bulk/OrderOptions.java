package org.virtloom.ui.fleet.bulk;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.power.ShutDownInTime;
import org.virtloom.connection.operation.power.StartUntilReady;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.StartOrder;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.settings.SettingsStore;

/** The options for starting or shutting down machines in order. The times are remembered, but forcing off is not. */
final class OrderOptions {
    private static final int LONGEST_SECONDS = 86_400;

    final boolean starting;

    private final SettingsStore settings;
    private final Field agent;
    private final Field limit;
    private final Field delay;
    private final Field force = new Field("force", Messages.get("order.force"), Field.Kind.FLAG, "");
    private final Field goOn = new Field("go-on", Messages.get("order.goOn"), Field.Kind.FLAG, "");

    OrderOptions(boolean starting, SettingsStore settings) {
        this.starting = starting;
        this.settings = settings;
        agent = new Field(
                        "wait-for",
                        Messages.get("order.waitFor"),
                        Field.Kind.CHOICE,
                        settings.remembered("order.wait-for")
                                .filter("delay"::equals)
                                .orElse("agent"))
                .offer(List.of(
                        new Field.Choice("agent", Messages.get("order.waitFor.agent")),
                        new Field.Choice("delay", Messages.get("order.waitFor.delay"))));
        limit = seconds(starting ? "agent-limit" : "limit", Messages.get("order.limit"), 1, starting ? 120 : 180);
        delay = seconds("delay", Messages.get("order.delay"), 0, 10);
        if (starting) {
            limit.shownWhen(agent.isAnyOf("agent"));
        }
    }

    List<Field> fields() {
        return starting ? List.of(agent, limit, delay, goOn) : List.of(limit, force, goOn);
    }

    /** Why the fields are invalid; empty if they are valid. */
    String problem() {
        return fields().stream()
                .filter(field -> !field.problem().isEmpty())
                .map(field -> Messages.get("order.cause", field.label(), field.problem()))
                .findFirst()
                .orElse("");
    }

    boolean forces() {
        return force.isOn();
    }

    boolean goesOn() {
        return goOn.isOn();
    }

    /** What will be done with a machine as it is now. */
    String plan(MachineViewModel machine) {
        boolean active = machine.domain().state().isActive();
        if (!starting) {
            if (!active) {
                return Messages.get("order.alreadyOff");
            }
            return machine.domain().persistent()
                    ? Messages.get("order.plan.shutDown")
                    : Messages.get("fleet.bulk.transient");
        }
        if (waitsForAgent()
                && machine.outline()
                        .filter(known -> known.agent() != DomainOutline.Agent.NO_CHANNEL)
                        .isPresent()) {
            return active ? Messages.get("order.plan.checkAgent") : Messages.get("order.plan.agent");
        }
        return active ? Messages.get("order.alreadyRuns") : Messages.get("order.plan.delay");
    }

    /** Why the action would fail for a machine; empty if it would not. */
    String obstacle(MachineViewModel machine) {
        Domain domain = machine.domain();
        return (starting ? StartUntilReady.obstacle(domain) : ShutDownInTime.obstacle(domain)).toString();
    }

    /** For fields that have passed their checks. */
    Operation<?, ?> operation(MachineViewModel machine) {
        return starting
                ? new StartUntilReady(
                        machine.connection(),
                        machine.domain(),
                        waitsForAgent() ? Optional.of(duration(limit)) : Optional.empty(),
                        duration(delay))
                : new ShutDownInTime(machine.connection(), machine.domain(), duration(limit), forces());
    }

    List<MachineViewModel> propose(List<MachineViewModel> machines) {
        return order().propose(machines, machine -> machine.domain().uuid(), starting);
    }

    void remember(List<MachineViewModel> machines) {
        settings.remember(
                "order.machines",
                order().with(
                                machines.stream()
                                        .map(machine -> machine.domain().uuid())
                                        .toList(),
                                starting)
                        .text());
        fields().stream()
                .filter(field ->
                        field.kind() != Field.Kind.FLAG && field.shown().getValue())
                .forEach(field ->
                        settings.remember("order." + field.id(), field.text().strip()));
    }

    private StartOrder order() {
        return StartOrder.parse(settings.remembered("order.machines").orElse(""));
    }

    private boolean waitsForAgent() {
        return agent.text().equals("agent");
    }

    private Field seconds(String id, String label, int least, int usual) {
        String initial = settings.remembered("order." + id)
                .filter(text -> isSeconds(text, least))
                .orElse(String.valueOf(usual));
        return new Field(id, label, Field.Kind.TEXT, initial).check(text -> {
            if (!isSeconds(text.strip(), least)) {
                throw new InputException(Text.of("order.badSeconds", least, LONGEST_SECONDS));
            }
        });
    }

    private static boolean isSeconds(String text, int least) {
        return text.matches("[0-9]{1,5}")
                && Integer.parseInt(text) >= least
                && Integer.parseInt(text) <= LONGEST_SECONDS;
    }

    private static Duration duration(Field field) {
        return Duration.ofSeconds(Integer.parseInt(field.text().strip()));
    }
}
