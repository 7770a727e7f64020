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
import org.virtloom.ui.kit.Command;

/** Finds any action, machine or host by a few letters of its name. */
public final class PaletteViewModel {
    /**
     * Something to go to or do.
     *
     * @param place where it belongs
     * @param keys its shortcut, if any
     * @param obstacle why it cannot be done now; empty when it can
     */
    public record Entry(String id, String label, String place, String keys, String obstacle, Runnable action) {
        public static Entry of(Command command, String place, String keys) {
            return new Entry(
                    command.id(),
                    command.label(),
                    place,
                    keys,
                    command.obstacle().getValue(),
                    command::run);
        }

        public boolean enabled() {
            return obstacle.isEmpty();
        }
    }

    private static final int MOST_SHOWN = 60;

    final StringProperty text = new SimpleStringProperty("");
    private final Synonyms synonyms = new Synonyms();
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

    ObservableValue<List<Entry>> entries() {
        return text.map(typed -> {
            String wanted = typed.strip().toLowerCase(Locale.ROOT);
            List<String> words = List.of(wanted.split("\\s+", -1));
            Stream<Entry> hosts = fleet.hosts().stream()
                    .map(host -> new Entry(
                            "host",
                            host.name(),
                            Messages.get("machines.column.HOST"),
                            "",
                            "",
                            () -> showHost.accept(host)));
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
                            "machine",
                            machine.name(),
                            Messages.get(
                                            "fleet.palette.machine",
                                            machine.title(),
                                            machine.host().name())
                                    .strip(),
                            "",
                            "",
                            () -> showMachine.accept(machine)));
            return Stream.concat(
                            Stream.concat(
                                    actions.stream()
                                            .filter(entry -> words.stream().allMatch(word -> isAbout(entry, word))),
                                    hosts.filter(entry -> hasAll(entry.place + " " + entry.label, words))),
                            machines)
                    .sorted(bestFirst(wanted, words))
                    .toList();
        });
    }

    // Enter runs the first entry, so among equal matches, one that asks for confirmation comes first.
    private static Comparator<Entry> bestFirst(String wanted, List<String> words) {
        Comparator<Entry> possible = Comparator.comparing(entry -> !entry.enabled());
        return wanted.isEmpty()
                ? possible
                : possible.thenComparing(entry -> entry.place.contains("›")
                                && words.stream().noneMatch(entry.place.toLowerCase(Locale.ROOT)::contains))
                        .thenComparing(entry -> !hasAll(entry.place + " " + letters(entry.label), words))
                        .thenComparing(entry -> !letters(entry.label).equals(letters(wanted)))
                        .thenComparing(entry -> !letters(entry.label).startsWith(letters(wanted)))
                        .thenComparing(entry -> !entry.label.endsWith("…"))
                        .thenComparingInt(entry -> entry.label.length());
    }

    private boolean isAbout(Entry entry, String word) {
        String label = " " + entry.label.toLowerCase(Locale.ROOT);
        // Match only the start of a word, or "move" would find "Remove".
        return synonyms.of(word).anyMatch(other -> label.contains(" " + other))
                || (" " + entry.place.toLowerCase(Locale.ROOT)).contains(" " + word);
    }

    // Ignore spaces, so that "Back up…" is the first result for "backup".
    private static String letters(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[ …]", "");
    }

    private static boolean hasAll(String text, List<String> words) {
        return words.stream().allMatch(text.toLowerCase(Locale.ROOT)::contains);
    }
}
