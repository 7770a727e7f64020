package org.virtloom.ui.machine.migration;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MovingDisk;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;

/** The options of a migration as fields. */
final class OptionsViewModel {
    /** Whether a disk is copied, and where to. */
    record DiskChoice(MovingDisk disk, Field copy, Field place) {}

    final ObjectProperty<MigrationOptions.Mode> mode;
    final ObjectProperty<MigrationOptions.Method> method;
    private final Map<MigrationOption, Field> fields = new EnumMap<>(MigrationOption.class);
    private final List<DiskChoice> disks = new ArrayList<>();
    private final Signal edited = new Signal();
    private List<Pool> pools = List.of();
    private List<NetworkChoice> networks = List.of();

    OptionsViewModel(MigrationOptions initial) {
        mode = new SimpleObjectProperty<>(initial.mode());
        method = new SimpleObjectProperty<>(initial.method());
        Stream.of(MigrationOption.values())
                .forEach(option -> fields.put(
                        option, watched(field(option, "", initial.values().getOrDefault(option, "")))));
        mode.subscribe((before, after) -> edited.fire());
        method.subscribe((before, after) -> edited.fire());
    }

    static Field field(MigrationOption option, String idPrefix, String initial) {
        return new Field(
                        idPrefix + option.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                        Messages.of("migration.option", option),
                        option.isSwitch() ? Field.Kind.FLAG : Field.Kind.TEXT,
                        initial)
                .hint(Messages.has("migration.hint." + option.name()) ? Messages.of("migration.hint", option) : "")
                .check(option::fromForm);
    }

    /** Invalid text stays as it was typed, and the field shows the error. */
    static String entered(MigrationOption option, Field field) {
        try {
            return option.fromForm(field.text());
        } catch (InputException shownByTheField) {
            return field.text().strip();
        }
    }

    /**
     * Adds a choice for each network to map, and for each disk that can be copied. Those that the destination lacks are
     * ticked.
     */
    OptionsViewModel withChoicesFor(MigrationFacts facts) {
        pools = facts.destination().pools();
        networks = NetworkChoice.allFor(facts);
        networks.forEach(choice -> choice.chosen().subscribe((before, after) -> edited.fire()));
        Set<String> lacking = facts.proposeCopies(false, options()).keySet();
        Map<String, String> places = facts.proposeCopies(true, options());
        for (MovingDisk disk : facts.sourceFacts().disks().stream()
                .filter(MovingDisk::canBeCopied)
                .toList()) {
            Field copy = new Field(
                    "copy-" + disk.target(),
                    Messages.get("migration.copyDisk", disk.target()),
                    Field.Kind.FLAG,
                    lacking.contains(disk.target()) ? Field.ON : "");
            Field place = new Field(
                            "place-" + disk.target(),
                            Messages.get("migration.copyDisk", disk.target()),
                            Field.Kind.SUGGESTION,
                            places.getOrDefault(disk.target(), ""))
                    .hint(Messages.get("migration.placeHint"))
                    .check(text -> pathOf(disk, text))
                    .offer(pools.stream()
                            .filter(Pool::canMakePaths)
                            .map(pool -> new Field.Choice(
                                    inPool(pool, disk), Messages.get("migration.pool", pool.name(), Units.bytes((double)
                                            pool.availableBytes()))))
                            .toList());
            disks.add(new DiskChoice(disk, watched(copy), watched(place)));
        }
        return this;
    }

    Field field(MigrationOption option) {
        return requireNonNull(fields.get(option));
    }

    /** Ticks the copy of each disk whose target passes the test. */
    void copy(Predicate<String> targets) {
        disks.stream()
                .filter(choice -> targets.test(choice.disk().target()))
                .forEach(choice -> choice.copy().value().set(Field.ON));
    }

    void place(String target, String path) {
        disks.stream()
                .filter(choice -> choice.disk().target().equals(target))
                .forEach(choice -> choice.place().value().set(path));
    }

    /** Proposes the disk locations again, after the choice to keep or replace the old copy has changed. */
    void placeAnew(MigrationFacts facts) {
        facts.proposeCopies(true, options()).forEach(this::place);
    }

    List<NetworkChoice> networks() {
        return networks;
    }

    List<DiskChoice> disks() {
        return disks;
    }

    Signal edited() {
        return edited;
    }

    ObservableValue<String> obstacle(MigrationOption option) {
        return edited.changes().map(unused -> options().obstacle(option).toString());
    }

    ObservableValue<String> copyObstacle() {
        return edited.changes().map(unused -> options().copyObstacle().toString());
    }

    /** The first thing that must be corrected; empty when all is well. */
    String problem() {
        MigrationOptions options = options();
        if (!options.isManaged() && !options.has(MigrationOption.PEER_URI)) {
            return Messages.get(
                    "common.stillNeeded", field(MigrationOption.PEER_URI).label());
        }
        return fieldProblem();
    }

    String fieldProblem() {
        MigrationOptions options = options();
        return Stream.concat(
                        disks.stream()
                                .filter(disk -> disk.copy().isOn()
                                        && options.copyObstacle().isEmpty())
                                .map(DiskChoice::place),
                        Stream.of(MigrationOption.values()).filter(options::has).map(this::field))
                .filter(field -> !field.problem().isEmpty())
                .map(field -> field.label() + ": " + field.problem())
                .findFirst()
                .orElse("");
    }

    MigrationOptions options() {
        Map<MigrationOption, String> values = new EnumMap<>(MigrationOption.class);
        fields.forEach((option, field) -> values.put(option, entered(option, field)));
        Map<String, String> copies = new TreeMap<>();
        for (DiskChoice choice :
                disks.stream().filter(disk -> disk.copy().isOn()).toList()) {
            try {
                copies.put(
                        choice.disk().target(),
                        pathOf(choice.disk(), choice.place().text()));
            } catch (InputException shownByTheField) {
                copies.put(choice.disk().target(), "");
            }
        }
        return new MigrationOptions(mode.get(), method.get(), values, copies, NetworkChoice.chosenOf(networks));
    }

    private String pathOf(MovingDisk disk, String text) throws InputException {
        Optional<Pool> pool = pools.stream()
                .filter(each -> each.canMakePaths() && each.name().equals(text.strip()))
                .findFirst();
        return pool.isPresent() ? inPool(pool.get(), disk) : HostPaths.parse(text);
    }

    private static String inPool(Pool pool, MovingDisk disk) {
        return pool.path() + "/" + HostPaths.fileName(disk.source());
    }

    private Field watched(Field field) {
        field.value().subscribe((before, after) -> edited.fire());
        return field;
    }
}
