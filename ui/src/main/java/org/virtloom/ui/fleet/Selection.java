package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;

/** The machine that a window's actions and tabs are about, if any. */
public final class Selection {
    private final ObjectProperty<@Nullable MachineViewModel> machine = new SimpleObjectProperty<>();
    private final Signal changed = new Signal();
    private final Signal sampled = new Signal();
    private Subscription following = Subscription.EMPTY;
    private List<MachineViewModel> several = List.of();

    public Optional<MachineViewModel> get() {
        return Optional.ofNullable(machine.get());
    }

    /** All selected machines. If there are several, {@link #get} is empty. */
    public List<MachineViewModel> all() {
        return several.isEmpty() ? get().stream().toList() : several;
    }

    public void setAll(List<MachineViewModel> machines) {
        if (!machines.equals(all())) {
            several = machines.size() > 1 ? List.copyOf(machines) : List.of();
            select(machines.size() == 1 ? machines.get(0) : null);
            changed.fire();
        }
    }

    /** Selecting nothing also releases the machine, so a window must do that when it closes. */
    public void set(@Nullable MachineViewModel selected) {
        setAll(selected == null ? List.of() : List.of(selected));
    }

    private void select(@Nullable MachineViewModel selected) {
        if (get().equals(Optional.ofNullable(selected))) {
            return;
        }
        following.unsubscribe();
        following = selected == null
                ? Subscription.EMPTY
                : Subscription.combine(
                        selected.changed().listen(changed::fire),
                        selected.host().state().subscribe((before, after) -> changed.fire()),
                        selected.sample().subscribe((before, after) -> sampled.fire()),
                        inspect(selected));
        machine.set(selected);
    }

    public ObservableValue<@Nullable MachineViewModel> machine() {
        return machine;
    }

    /** Fires when another machine is selected, or the selected one changes. */
    public Signal changed() {
        return changed;
    }

    /** Fires when the selected machine has new figures. */
    public Signal sampled() {
        return sampled;
    }

    /** Why a command for one machine cannot run now; empty when it can. */
    public String obstacle(Function<MachineViewModel, String> ofMachine) {
        return get().map(ofMachine)
                .orElseGet(() -> several.isEmpty()
                        ? Messages.get("machines.obstacle.none")
                        : Messages.get("machines.obstacle.several"));
    }

    /** The kind of the selected machine. With none or several selected, it is the kind that has every feature. */
    public GuestKind kind() {
        return get().map(MachineViewModel::kind).orElse(GuestKind.FULL_MACHINE);
    }

    /** False while the selected guest is of a kind that lacks a feature. */
    public ObservableValue<Boolean> has(GuestKind.Feature feature) {
        return changed.changes().map(unused -> kind().has(feature));
    }

    /** The same command, which also refuses a guest of a kind that lacks a feature. */
    public Command needing(GuestKind.Feature feature, Command command) {
        return new Command(
                command.id(),
                command.label(),
                command.obstacle()
                        .flatMap(own -> changed.changes()
                                .map(unused -> kind().has(feature)
                                        ? own
                                        : kind().obstacleTo(feature).toString())),
                command.action());
    }

    /** A value that is worked out again on each change. */
    public <T> ObservableValue<T> derive(Function<MachineViewModel, T> fromMachine, T whenNone) {
        return changed.changes().map(unused -> get().map(fromMachine).orElse(whenNone));
    }

    private Subscription inspect(MachineViewModel selected) {
        selected.host().setInspected(this, Set.of(selected.domain().uuid()));
        return () -> selected.host().setInspected(this, Set.of());
    }
}
