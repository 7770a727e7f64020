package org.virtloom.ui.machine.migration;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.migration.MigrationFacts;
import org.virtloom.model.text.Messages;

/** The replacement for one of a machine's networks or bridges on the destination. */
record NetworkChoice(NetworkName own, List<NetworkName> offered, ObjectProperty<NetworkName> chosen) {
    /** One for each that the destination may lack. A network that the machine had there before is chosen. */
    static List<NetworkChoice> allFor(MigrationFacts facts) {
        return facts.networksToMap().stream()
                .map(own -> {
                    NetworkName first = facts.earlierNetworks().getOrDefault(own.name(), own);
                    return new NetworkChoice(
                            own,
                            Stream.concat(Stream.of(own, first), facts.destination().networks().all().stream())
                                    .distinct()
                                    .toList(),
                            new SimpleObjectProperty<>(first));
                })
                .toList();
    }

    static Map<String, NetworkName> chosenOf(Collection<NetworkChoice> choices) {
        Map<String, NetworkName> chosen = new HashMap<>();
        choices.forEach(choice -> chosen.put(choice.own.name(), choice.chosen.get()));
        return chosen;
    }

    String caption() {
        return Messages.get("migration.network.insteadOf", own.name());
    }

    String words(NetworkName name) {
        if (name.equals(own)) {
            return Messages.get("migration.network.same", name.name());
        }
        return name.bridge()
                ? Messages.get("migration.network.bridge", name.name())
                : Messages.get("migration.network.virtual", name.name());
    }
}
