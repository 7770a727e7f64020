package org.virtloom.ui.settings;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * All that Virtloom keeps between runs.
 *
 * @param remembered how the user left things, such as a window's size; a value that its reader cannot use is ignored
 */
public record Settings(
        Preferences preferences,
        List<SavedConnection> connections,
        TableLayout table,
        Map<String, String> searches,
        boolean importOffered,
        Map<String, String> remembered) {
    public static final Settings DEFAULTS = new Settings(Preferences.DEFAULTS, List.of());

    public Settings {
        connections = List.copyOf(connections);
        searches = Map.copyOf(searches);
        remembered = Map.copyOf(remembered);
    }

    public Settings(Preferences preferences, List<SavedConnection> connections) {
        this(preferences, connections, TableLayout.DEFAULT, Map.of(), false, Map.of());
    }

    public Settings withPreferences(UnaryOperator<Preferences> change) {
        return new Settings(change.apply(preferences), connections, table, searches, importOffered, remembered);
    }

    public Settings withTable(TableLayout layout) {
        return new Settings(preferences, connections, layout, searches, importOffered, remembered);
    }

    /** An empty query forgets the search. */
    public Settings withSearch(String name, Optional<String> query) {
        Map<String, String> changed = new HashMap<>(searches);
        changed.compute(name, (key, before) -> query.orElse(null));
        return new Settings(preferences, connections, table, changed, importOffered, remembered);
    }

    public Settings withImportOffered() {
        return new Settings(preferences, connections, table, searches, true, remembered);
    }

    public Settings withRemembered(String key, String value) {
        Map<String, String> changed = new HashMap<>(remembered);
        changed.put(key, value);
        return new Settings(preferences, connections, table, searches, importOffered, changed);
    }

    /** Puts a connection in the place of the one with {@code formerTarget}, or at the end. */
    public Settings withConnection(String formerTarget, SavedConnection connection) {
        Map<String, SavedConnection> byTarget = new LinkedHashMap<>();
        connections.stream()
                .map(saved -> saved.target().equals(formerTarget) ? connection : saved)
                .forEach(saved -> byTarget.put(saved.target(), saved));
        byTarget.put(connection.target(), connection);
        return new Settings(preferences, List.copyOf(byTarget.values()), table, searches, importOffered, remembered);
    }

    public Settings withoutConnection(String target) {
        return new Settings(
                preferences,
                connections.stream()
                        .filter(saved -> !saved.target().equals(target))
                        .toList(),
                table,
                searches,
                importOffered,
                remembered);
    }
}
