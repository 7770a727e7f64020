package org.virtloom.ui.plans;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** An object of a stored file. A value that cannot be used is an error that names the file and the key. */
record JsonFields(Path file, JsonObject object) {
    private static final int VERSION = 1;
    private static final Gson GSON = new GsonBuilder()
            .setPrettyPrinting()
            .disableHtmlEscaping()
            .setStrictness(Strictness.STRICT)
            .create();

    static JsonFields parse(Path file, String text) throws InputException {
        try {
            if (GSON.fromJson(text, JsonElement.class) instanceof JsonObject root) {
                JsonFields fields = new JsonFields(file, root);
                if (fields.number("version", 1, Integer.MAX_VALUE) > VERSION) {
                    throw new InputException(UserFiles.about(file, Text.of("plans.file.newer")));
                }
                return fields;
            }
            throw new InputException(UserFiles.about(file, Text.of("plans.file.badJson", 1)));
        } catch (JsonParseException e) {
            Matcher place = Pattern.compile("line (\\d+) column").matcher(String.valueOf(e.getMessage()));
            throw new InputException(
                    UserFiles.about(file, Text.of("plans.file.badJson", place.find() ? place.group(1) : "1")));
        }
    }

    /** A whole file, with its version. */
    static String document(List<? extends Map<String, ?>> plans) {
        return GSON.toJson(ordered("version", VERSION, "plans", plans)) + "\n";
    }

    /** Keys and values in turn. */
    static Map<String, Object> ordered(Object... pairs) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int index = 0; index < pairs.length; index += 2) {
            map.put(pairs[index].toString(), pairs[index + 1]);
        }
        return map;
    }

    boolean has(String key) {
        return object.has(key);
    }

    /** Empty if it is left out. */
    String text(String key) throws InputException {
        return has(key) ? read(key, JsonFields::string) : "";
    }

    <T> T value(String key, Function<String, T> parser) throws InputException {
        return read(key, element -> parser.apply(string(element)));
    }

    <T> List<T> values(String key, Function<String, T> parser) throws InputException {
        return read(
                key,
                element -> element.getAsJsonArray().asList().stream()
                        .map(JsonFields::string)
                        .map(parser)
                        .toList());
    }

    Map<UUID, String> byMachine(String key) throws InputException {
        return read(
                key,
                element -> element.getAsJsonObject().entrySet().stream()
                        .collect(Collectors.toUnmodifiableMap(
                                entry -> UUID.fromString(entry.getKey()), entry -> string(entry.getValue()))));
    }

    boolean flag(String key) throws InputException {
        require(key, !has(key) || (object.get(key) instanceof JsonPrimitive value && value.isBoolean()));
        return has(key) && read(key, JsonElement::getAsBoolean);
    }

    /** Zero if it is left out, where that is allowed. */
    int number(String key, int lowest, int highest) throws InputException {
        int number = has(key) ? read(key, element -> element.getAsBigDecimal().intValueExact()) : 0;
        require(key, number >= lowest && number <= highest);
        return number;
    }

    JsonFields child(String key) throws InputException {
        return read(key, element -> new JsonFields(file, element.getAsJsonObject()));
    }

    List<JsonFields> children(String key) throws InputException {
        return read(
                key,
                element -> element.getAsJsonArray().asList().stream()
                        .map(each -> new JsonFields(file, each.getAsJsonObject()))
                        .toList());
    }

    /** A mistyped key must not turn into "keep none". */
    void allowOnly(String... keys) throws InputException {
        for (String key : object.keySet()) {
            if (!List.of(keys).contains(key)) {
                throw new InputException(UserFiles.about(file, Text.of("plans.file.unknownKey", key)));
            }
        }
    }

    void require(String key, boolean holds) throws InputException {
        if (!holds) {
            throw bad(key);
        }
    }

    private <T> T read(String key, Function<JsonElement, T> reader) throws InputException {
        try {
            return reader.apply(Optional.ofNullable(object.get(key)).orElseThrow(() -> bad(key)));
        } catch (IllegalStateException
                | IllegalArgumentException
                | UnsupportedOperationException
                | ArithmeticException
                | DateTimeException wrong) {
            throw bad(key);
        }
    }

    private InputException bad(String key) {
        return new InputException(UserFiles.about(file, Text.of("plans.file.badValue", key)));
    }

    private static String string(JsonElement element) {
        return element.getAsJsonPrimitive().getAsString();
    }
}
