package org.virtloom.ui.shell.palette;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/** Finds any action, machine or host by a few letters of its name. */
public final class PaletteViewModel {
    /** Something to go to or do. {@code place} says where it belongs; {@code keys} is its shortcut, if any. */
    public record Entry(String label, String place, String keys, boolean enabled, Runnable action) {}

    private static final int MOST_SHOWN = 60;

    final StringProperty text = new SimpleStringProperty("");
    private final List<Entry> actions;
    private final FleetViewModel fleet;
    private final Consumer<MachineViewModel> showMachine;
    private final Consumer<HostViewModel> showHost;

    public PaletteViewModel(
            List<Entry> actions,
            FleetViewModel fleet,
            Consumer<MachineViewModel> showMachine,
            Consumer<HostViewModel> showHost) {
        this.actions = actions;
        this.fleet = fleet;
        this.showMachine = showMachine;
        this.showHost = showHost;
    }

    /** What can be done comes first, and then what begins with the text. */
    ObservableValue<List<Entry>> entries() {
        return text.map(typed -> {
            String wanted = typed.strip().toLowerCase(Locale.ROOT);
            List<String> words = List.of(wanted.split("\\s+", -1));
            Stream<Entry> hosts = fleet.hosts().stream()
                    .map(host -> new Entry(
                            host.name(), Messages.get("machines.column.HOST"), "", true, () -> showHost.accept(host)));
            Stream<Entry> machines = fleet.hosts().stream()
                    .flatMap(host -> host.machines().stream())
                    .filter(machine -> !wanted.isEmpty()
                            && hasAll(
                                    machine.name() + " " + machine.title() + " "
                                            + machine.host().name(),
                                    words))
                    .sorted(Comparator.comparing((MachineViewModel machine) ->
                                    !machine.name().regionMatches(true, 0, wanted, 0, wanted.length()))
                            .thenComparingInt(machine -> machine.name().length()))
                    .limit(MOST_SHOWN)
                    .map(machine -> new Entry(
                            machine.name(),
                            Messages.get(
                                            "fleet.palette.machine",
                                            machine.title(),
                                            machine.host().name())
                                    .strip(),
                            "",
                            true,
                            () -> showMachine.accept(machine)));
            return Stream.concat(
                            Stream.concat(actions.stream(), hosts)
                                    .filter(entry -> hasAll(entry.place + " " + entry.label, words)),
                            machines)
                    .sorted(Comparator.comparing((Entry entry) -> !entry.enabled)
                            .thenComparing(
                                    entry -> !entry.label.replace("…", "").equalsIgnoreCase(wanted))
                            .thenComparing(entry ->
                                    !entry.label.toLowerCase(Locale.ROOT).startsWith(wanted)))
                    .toList();
        });
    }

    private static boolean hasAll(String text, List<String> words) {
        return words.stream().allMatch(text.toLowerCase(Locale.ROOT)::contains);
    }
}
