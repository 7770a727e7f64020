package org.virtloom.model.params;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Named values, such as a domain's statistics. Any name can be absent, and absent never means zero. */
public record TypedParams(Map<String, TypedValue> values) {
    public TypedParams {
        values = Collections.unmodifiableMap(values);
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public OptionalLong whole(String name) {
        return values.get(name) instanceof TypedValue.Whole whole
                ? OptionalLong.of(whole.asLong())
                : OptionalLong.empty();
    }

    public Optional<String> text(String name) {
        return values.get(name) instanceof TypedValue.Text text ? Optional.of(text.value()) : Optional.empty();
    }
}
