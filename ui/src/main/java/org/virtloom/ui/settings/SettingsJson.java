package org.virtloom.ui.settings;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;

/** The settings file's format. Keys that this version does not know are written back as they were. */
final class SettingsJson {
    static final int VERSION = 1;

    private static final Gson GSON = new GsonBuilder()
            .setPrettyPrinting()
            .disableHtmlEscaping()
            .setStrictness(Strictness.STRICT)
            .create();
    private static final Pattern PLACE = Pattern.compile("line (\\d+) column");

    private final JsonObject root;

    private SettingsJson(JsonObject root) {
        this.root = root;
    }

    static SettingsJson empty() {
        JsonObject root = new JsonObject();
        root.addProperty("version", VERSION);
        return new SettingsJson(root);
    }

    static SettingsJson parse(String text) throws InputException {
        try {
            return new SettingsJson(object(GSON.fromJson(text, JsonElement.class), "settings"));
        } catch (JsonParseException e) {
            Matcher place = PLACE.matcher(String.valueOf(e.getMessage()));
            throw new InputException(Messages.get("settings.badJson", place.find() ? place.group(1) : "1"));
        }
    }

    boolean isNewer() throws InputException {
        return number(root, "version", Integer.MAX_VALUE).orElseThrow(() -> badValue("version")) > VERSION;
    }

    Settings read() throws InputException {
        Preferences defaults = Preferences.DEFAULTS;
        String theme = text(root, "theme").orElse(Words.of(defaults.theme()));
        Preferences preferences = new Preferences(
                Words.constant(Preferences.Theme.class, theme).orElseThrow(() -> badValue("theme")),
                number(root, "pollSeconds", Preferences.LONGEST_POLL_SECONDS).orElse(defaults.pollSeconds()),
                flag(root, "showTitles").orElse(defaults.showTitles()),
                flag(root, "confirmDestructive").orElse(defaults.confirmDestructive()));
        List<SavedConnection> connections = new ArrayList<>();
        for (Map.Entry<String, JsonObject> entry : connections().entrySet()) {
            JsonObject marks = entry.getValue();
            connections.add(new SavedConnection(
                    entry.getKey(),
                    text(marks, "name").orElse(""),
                    flag(marks, "autoConnect").orElse(false),
                    flag(marks, "readOnly").orElse(false)));
        }
        JsonObject saved = section("searches");
        Map<String, String> searches = new HashMap<>();
        for (String name : saved.keySet()) {
            searches.put(name, text(saved, name).orElseThrow());
        }
        return new Settings(
                preferences,
                connections,
                table(),
                searches,
                flag(root, "importOffered").orElse(false));
    }

    String write(Settings settings) throws InputException {
        root.addProperty("theme", Words.of(settings.preferences().theme()));
        root.addProperty("pollSeconds", settings.preferences().pollSeconds());
        root.addProperty("showTitles", settings.preferences().showTitles());
        root.addProperty("confirmDestructive", settings.preferences().confirmDestructive());
        Map<String, JsonObject> before = connections();
        JsonArray list = new JsonArray();
        for (SavedConnection connection : settings.connections()) {
            JsonObject saved = before.getOrDefault(connection.target(), new JsonObject());
            saved.addProperty("target", connection.target());
            saved.addProperty("name", connection.name());
            saved.addProperty("autoConnect", connection.autoConnect());
            saved.addProperty("readOnly", connection.readOnly());
            list.add(saved);
        }
        root.add("connections", list);
        JsonObject table = section("table");
        table.add("columns", GSON.toJsonTree(settings.table().columns()));
        table.addProperty("sort", settings.table().sort());
        table.addProperty("descending", settings.table().descending());
        table.addProperty("group", settings.table().group());
        table.addProperty("details", settings.table().details());
        root.add("table", table);
        root.add("searches", GSON.toJsonTree(new TreeMap<>(settings.searches())));
        root.addProperty("importOffered", settings.importOffered());
        return GSON.toJson(root) + "\n";
    }

    private TableLayout table() throws InputException {
        JsonObject table = section("table");
        if (!(requireNonNullElse(table.get("columns"), new JsonArray()) instanceof JsonArray columns)
                || !columns.asList().stream().allMatch(JsonElement::isJsonPrimitive)) {
            throw badValue("columns");
        }
        return new TableLayout(
                columns.asList().stream().map(JsonElement::getAsString).toList(),
                text(table, "sort").orElse(TableLayout.DEFAULT.sort()),
                flag(table, "descending").orElse(false),
                text(table, "group").orElse(TableLayout.DEFAULT.group()),
                flag(table, "details").orElse(true));
    }

    private JsonObject section(String name) throws InputException {
        return object(requireNonNullElse(root.get(name), new JsonObject()), name);
    }

    private Map<String, JsonObject> connections() throws InputException {
        Map<String, JsonObject> byTarget = new LinkedHashMap<>();
        if (!(requireNonNullElse(root.get("connections"), new JsonArray()) instanceof JsonArray list)) {
            throw badValue("connections");
        }
        for (JsonElement element : list) {
            JsonObject saved = object(element, "connections");
            byTarget.putIfAbsent(text(saved, "target").orElseThrow(() -> badValue("target")), saved);
        }
        return byTarget;
    }

    private static JsonObject object(@Nullable JsonElement element, String name) throws InputException {
        if (element instanceof JsonObject object) {
            return object;
        }
        throw badValue(name);
    }

    private static Optional<String> text(JsonObject object, String key) throws InputException {
        return value(object, key, JsonPrimitive::isString).map(JsonPrimitive::getAsString);
    }

    private static Optional<Boolean> flag(JsonObject object, String key) throws InputException {
        return value(object, key, JsonPrimitive::isBoolean).map(JsonPrimitive::getAsBoolean);
    }

    private static Optional<Integer> number(JsonObject object, String key, int highest) throws InputException {
        return value(
                        object,
                        key,
                        value -> value.isNumber() && value.getAsDouble() >= 1 && value.getAsDouble() <= highest)
                .map(JsonPrimitive::getAsInt);
    }

    private static Optional<JsonPrimitive> value(JsonObject object, String key, Predicate<JsonPrimitive> valid)
            throws InputException {
        if (!object.has(key)) {
            return Optional.empty();
        }
        if (object.get(key) instanceof JsonPrimitive value && valid.test(value)) {
            return Optional.of(value);
        }
        throw badValue(key);
    }

    private static InputException badValue(String key) {
        return new InputException(Messages.get("settings.badValue", key));
    }
}
