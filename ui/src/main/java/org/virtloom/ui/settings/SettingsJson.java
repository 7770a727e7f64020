package org.virtloom.ui.settings;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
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

    // No JSON string holds a line end, so this never matches inside one.
    private static final Pattern LAST_COMMA = Pattern.compile(",(?=[ \\t]*+\\R\\s*+[}\\]])");

    private final JsonObject root;

    private final Set<String> faults = new LinkedHashSet<>();

    private SettingsJson(JsonObject root) {
        this.root = root;
    }

    static SettingsJson empty() {
        JsonObject root = new JsonObject();
        root.addProperty("version", VERSION);
        return new SettingsJson(root);
    }

    /** Fails only when nothing can be read. */
    static SettingsJson parse(String text) throws InputException {
        try {
            return of(GSON.fromJson(text, JsonElement.class));
        } catch (JsonParseException e) {
            Matcher place = PLACE.matcher(String.valueOf(e.getMessage()));
            Text fault = Text.of("settings.badJson", place.find() ? place.group(1) : "1");
            SettingsJson json = of(leniently(text).orElseThrow(() -> new InputException(fault)));
            json.faults.add(fault.toString());
            return json;
        }
    }

    /** Tolerates common mistakes of editing by hand: a comment, a word without quotes, a trailing comma. */
    private static Optional<JsonElement> leniently(String text) {
        try {
            return Optional.of(JsonParser.parseString(LAST_COMMA.matcher(text).replaceAll("")));
        } catch (JsonParseException e) {
            return Optional.empty();
        }
    }

    private static SettingsJson of(@Nullable JsonElement element) throws InputException {
        if (element instanceof JsonObject root) {
            return new SettingsJson(root);
        }
        throw new InputException(Text.of("settings.badValue", "settings"));
    }

    boolean isNewer() {
        Optional<Integer> version = number(root, "version", Integer.MAX_VALUE);
        if (version.isEmpty()) {
            reject("version");
        }
        return version.orElse(VERSION) > VERSION;
    }

    /** The errors found so far. Each invalid value is replaced by its default. */
    Set<String> faults() {
        return faults;
    }

    Settings read() {
        Preferences defaults = Preferences.DEFAULTS;
        Preferences preferences = new Preferences(
                constant(root, "theme", Preferences.Theme.class).orElse(defaults.theme()),
                text(root, "language").orElse(defaults.language()),
                number(root, "pollSeconds", Preferences.LONGEST_POLL_SECONDS).orElse(defaults.pollSeconds()),
                flag(root, "showTitles").orElse(defaults.showTitles()),
                flag(root, "confirmDestructive").orElse(defaults.confirmDestructive()),
                constant(root, "doubleClick", Preferences.DoubleClick.class).orElse(defaults.doubleClick()),
                constant(root, "releaseKeys", Preferences.ReleaseKeys.class).orElse(defaults.releaseKeys()),
                newMachines(),
                flag(root, "reopenHosts").orElse(defaults.reopenHosts()),
                flag(root, "keepCharts").orElse(defaults.keepCharts()),
                flag(root, "keepActivity").orElse(defaults.keepActivity()),
                flag(root, "notifications").orElse(defaults.notifications()));
        List<SavedConnection> connections = new ArrayList<>();
        for (Map.Entry<String, JsonObject> entry : connections().entrySet()) {
            JsonObject marks = entry.getValue();
            connections.add(new SavedConnection(
                    entry.getKey(),
                    text(marks, "name").orElse(""),
                    flag(marks, "autoConnect").orElse(false),
                    // If the read-only flag is invalid, treat it as set, so that the host is not opened for writing.
                    flag(marks, "readOnly").orElse(marks.has("readOnly"))));
        }
        return new Settings(
                preferences,
                connections,
                table(),
                texts("searches"),
                flag(root, "importOffered").orElse(false),
                texts("remembered"));
    }

    String write(Settings settings) {
        root.addProperty("version", VERSION);
        root.addProperty("theme", word(settings.preferences().theme()));
        root.addProperty("language", settings.preferences().language());
        root.addProperty("pollSeconds", settings.preferences().pollSeconds());
        root.addProperty("showTitles", settings.preferences().showTitles());
        root.addProperty("confirmDestructive", settings.preferences().confirmDestructive());
        root.addProperty("reopenHosts", settings.preferences().reopenHosts());
        root.addProperty("keepCharts", settings.preferences().keepCharts());
        root.addProperty("keepActivity", settings.preferences().keepActivity());
        root.addProperty("notifications", settings.preferences().notifications());
        root.addProperty("doubleClick", word(settings.preferences().doubleClick()));
        root.addProperty("releaseKeys", word(settings.preferences().releaseKeys()));
        MachineDefaults defaults = settings.preferences().newMachines();
        JsonObject newMachines = section("newMachines");
        newMachines.addProperty("display", word(defaults.display()));
        newMachines.addProperty("diskFormat", word(defaults.diskFormat()));
        newMachines.addProperty("cpu", word(defaults.cpu()));
        newMachines.addProperty("firmware", word(defaults.firmware()));
        root.add("newMachines", newMachines);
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
        table.addProperty("below", settings.table().below());
        root.add("table", table);
        root.add("searches", GSON.toJsonTree(new TreeMap<>(settings.searches())));
        root.addProperty("importOffered", settings.importOffered());
        root.add("remembered", GSON.toJsonTree(new TreeMap<>(settings.remembered())));
        return GSON.toJson(root) + "\n";
    }

    private MachineDefaults newMachines() {
        JsonObject saved = section("newMachines");
        MachineDefaults usual = MachineDefaults.USUAL;
        return new MachineDefaults(
                constant(saved, "display", MachineDefaults.Display.class).orElse(usual.display()),
                constant(saved, "diskFormat", MachineDefaults.DiskFormat.class).orElse(usual.diskFormat()),
                constant(saved, "cpu", MachineDefaults.Cpu.class).orElse(usual.cpu()),
                constant(saved, "firmware", MachineDefaults.Firmware.class).orElse(usual.firmware()));
    }

    private TableLayout table() {
        JsonObject table = section("table");
        return new TableLayout(
                list(table, "columns", JsonElement::isJsonPrimitive).stream()
                        .map(JsonElement::getAsString)
                        .toList(),
                text(table, "sort").orElse(TableLayout.DEFAULT.sort()),
                flag(table, "descending").orElse(false),
                text(table, "group").orElse(TableLayout.DEFAULT.group()),
                flag(table, "details").orElse(true),
                flag(table, "below").orElse(false));
    }

    private <E extends Enum<E>> Optional<E> constant(JsonObject object, String key, Class<E> type) {
        Function<JsonPrimitive, Optional<E>> named = word -> Words.constant(
                type, word.getAsString().strip().toLowerCase(Locale.ROOT).replace('-', '_'));
        return value(object, key, word -> named.apply(word).isPresent()).flatMap(named);
    }

    private Map<String, String> texts(String name) {
        JsonObject saved = section(name);
        Map<String, String> texts = new HashMap<>();
        for (String key : saved.keySet()) {
            text(saved, key).ifPresent(text -> texts.put(key, text));
        }
        return texts;
    }

    private Map<String, JsonObject> connections() {
        Map<String, JsonObject> byTarget = new LinkedHashMap<>();
        for (JsonElement element : list(root, "connections", JsonElement::isJsonObject)) {
            JsonObject saved = element.getAsJsonObject();
            text(saved, "target")
                    .ifPresentOrElse(target -> byTarget.putIfAbsent(target, saved), () -> reject("target"));
        }
        return byTarget;
    }

    private JsonObject section(String name) {
        return member(root, name, JsonElement::isJsonObject)
                .map(JsonElement::getAsJsonObject)
                .orElseGet(JsonObject::new);
    }

    private List<JsonElement> list(JsonObject object, String key, Predicate<JsonElement> valid) {
        List<JsonElement> all = member(object, key, JsonElement::isJsonArray)
                .map(array -> array.getAsJsonArray().asList())
                .orElse(List.of());
        if (!all.stream().allMatch(valid)) {
            reject(key);
        }
        return all.stream().filter(valid).toList();
    }

    private Optional<String> text(JsonObject object, String key) {
        return value(object, key, JsonPrimitive::isString).map(JsonPrimitive::getAsString);
    }

    private Optional<Boolean> flag(JsonObject object, String key) {
        return value(object, key, JsonPrimitive::isBoolean).map(JsonPrimitive::getAsBoolean);
    }

    private Optional<Integer> number(JsonObject object, String key, int highest) {
        return value(
                        object,
                        key,
                        value -> value.isNumber() && value.getAsDouble() >= 1 && value.getAsDouble() <= highest)
                .map(JsonPrimitive::getAsInt);
    }

    private Optional<JsonPrimitive> value(JsonObject object, String key, Predicate<JsonPrimitive> valid) {
        return member(object, key, found -> found instanceof JsonPrimitive value && valid.test(value))
                .map(JsonElement::getAsJsonPrimitive);
    }

    private Optional<JsonElement> member(JsonObject object, String key, Predicate<JsonElement> valid) {
        Optional<JsonElement> found = Optional.ofNullable(object.get(key)).filter(valid);
        if (found.isEmpty() && object.has(key)) {
            reject(key);
        }
        return found;
    }

    private void reject(String key) {
        faults.add(Messages.get("settings.badValue", key));
    }

    private static String word(Enum<?> constant) {
        return Words.of(constant).replace('_', '-');
    }
}
