package org.virtloom.ui.activity;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.util.Collection;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Words;

/** Reads the members of a stored object. One that is missing or of another type is a {@link JsonParseException}. */
final class StoredFields {
    private StoredFields() {}

    static long number(JsonObject object, String key) {
        if (object.get(key) instanceof JsonPrimitive value && value.isNumber()) {
            return value.getAsLong();
        }
        throw new JsonParseException(key);
    }

    static String text(JsonObject object, String key) {
        return text(object.get(key));
    }

    static String text(@Nullable JsonElement element) {
        if (element instanceof JsonPrimitive value && value.isString()) {
            return value.getAsString();
        }
        throw new JsonParseException(String.valueOf(element));
    }

    /** Empty if it is left out. */
    static String optionalText(JsonObject object, String key) {
        return object.has(key) ? text(object, key) : "";
    }

    static boolean flag(JsonObject object, String key) {
        return object.get(key) instanceof JsonPrimitive value && value.isBoolean() && value.getAsBoolean();
    }

    static <E extends Enum<E>> E constant(@Nullable JsonElement element, Class<E> type) {
        return Words.constant(type, text(element)).orElseThrow(() -> new JsonParseException(String.valueOf(element)));
    }

    /** Empty if it is left out. */
    static Stream<JsonElement> list(JsonObject object, String key) {
        return object.has(key) ? object.get(key).getAsJsonArray().asList().stream() : Stream.empty();
    }

    static <T> JsonArray array(Collection<T> items, Function<T, JsonElement> writer) {
        JsonArray array = new JsonArray();
        items.forEach(item -> array.add(writer.apply(item)));
        return array;
    }
}
