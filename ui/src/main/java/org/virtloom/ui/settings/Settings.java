package org.virtloom.ui.settings;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** All that Virtloom keeps between runs. */
public record Settings(Preferences preferences, List<SavedConnection> connections) {
    public static final Settings DEFAULTS = new Settings(Preferences.DEFAULTS, List.of());

    public Settings {
        connections = List.copyOf(connections);
    }

    public Settings withPreferences(UnaryOperator<Preferences> change) {
        return new Settings(change.apply(preferences), connections);
    }

    /** Puts a connection in the place of the one with {@code formerTarget}, or at the end. */
    public Settings withConnection(String formerTarget, SavedConnection connection) {
        Map<String, SavedConnection> byTarget = new LinkedHashMap<>();
        connections.stream()
                .map(saved -> saved.target().equals(formerTarget) ? connection : saved)
                .forEach(saved -> byTarget.put(saved.target(), saved));
        byTarget.put(connection.target(), connection);
        return new Settings(preferences, List.copyOf(byTarget.values()));
    }

    public Settings withoutConnection(String target) {
        return new Settings(
                preferences,
                connections.stream()
                        .filter(saved -> !saved.target().equals(target))
                        .toList());
    }
}
