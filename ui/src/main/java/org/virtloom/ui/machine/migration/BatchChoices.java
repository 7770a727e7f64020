package org.virtloom.ui.machine.migration;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Signal;

/** What is chosen for all machines of a plan. A plan that is tried again keeps it. */
final class BatchChoices {
    final OptionsViewModel options;
    final BooleanProperty copyAll = new SimpleBooleanProperty();
    final BooleanProperty restartIfNeeded = new SimpleBooleanProperty();
    /** A tag, or empty. */
    final ObjectProperty<String> apart = new SimpleObjectProperty<>("");

    final ObjectProperty<Integer> atOnce = new SimpleObjectProperty<>(2);
    /** Fires when the checks must run again. */
    final Signal edited = new Signal();

    private final Map<HostViewModel, Map<NetworkName, NetworkChoice>> networks = new HashMap<>();

    private final Set<NetworkChoice> touched = new HashSet<>();

    BatchChoices(BatchPurpose purpose) {
        MigrationOptions initial = MigrationOptions.UNCHOSEN.with(MigrationOption.REPLACE_OLD_COPY);
        options = new OptionsViewModel(
                purpose instanceof BatchPurpose.Enter ? initial.with(MigrationOption.REMEMBER_HOME) : initial);
        options.edited().listen(edited::fire);
        Stream.of(copyAll, restartIfNeeded).forEach(choice -> choice.subscribe((before, after) -> edited.fire()));
    }

    MigrationChoices forRow(BatchRow row, HostViewModel destination) {
        // Machines that share a network may have used different ones before, so only a choice by the user applies to
        // all.
        List<NetworkChoice> changed = networks.getOrDefault(destination, Map.of()).values().stream()
                .filter(touched::contains)
                .toList();
        MigrationOptions shared = options.options().connecting(NetworkChoice.chosenOf(changed));
        return new MigrationChoices.Proposed(
                row.restarts ? shared.with(MigrationOptions.Mode.RESTART) : shared,
                copyAll.get() ? MigrationChoices.Copies.ALL : MigrationChoices.Copies.MISSING,
                restartIfNeeded.get());
    }

    /** The networks that a machine has to map. All machines that go to one host share each choice. */
    List<NetworkChoice> networksOf(MigrationFacts facts, HostViewModel destination) {
        Map<NetworkName, NetworkChoice> known = networks.computeIfAbsent(destination, host -> new HashMap<>());
        return NetworkChoice.allFor(facts).stream()
                .map(fresh -> known.computeIfAbsent(fresh.own(), own -> {
                    fresh.chosen().subscribe((before, after) -> {
                        touched.add(fresh);
                        edited.fire();
                    });
                    return fresh;
                }))
                .toList();
    }
}
