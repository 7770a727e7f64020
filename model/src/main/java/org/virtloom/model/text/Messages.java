package org.virtloom.model.text;

import java.util.Locale;
import java.util.Optional;
import java.util.ResourceBundle;

/** All text that users read. The part of a key before its first dot names the bundle that holds it. */
public final class Messages {
    private static final String BUNDLES = "org.virtloom.assets.messages.";

    private Messages() {}

    /** The text for a key, with {@link String#format} placeholders filled in. */
    public static String get(String key, Object... arguments) {
        String text = ResourceBundle.getBundle(BUNDLES + key.substring(0, key.indexOf('.')))
                .getString(key);
        return String.format(Locale.getDefault(Locale.Category.FORMAT), text, arguments);
    }

    /** A key that is made from data may have no text. */
    public static boolean has(String key) {
        return ResourceBundle.getBundle(BUNDLES + key.substring(0, key.indexOf('.')))
                .containsKey(key);
    }

    public static Optional<String> find(String key) {
        return has(key) ? Optional.of(get(key)) : Optional.empty();
    }

    /** The text under {@code key.one} or {@code key.other}. */
    public static String count(String key, long count) {
        return get(key + (count == 1 ? ".one" : ".other"), count);
    }

    /** The text under {@code prefix.CONSTANT_NAME}. */
    public static String of(String prefix, Enum<?> constant, Object... arguments) {
        return get(prefix + "." + constant.name(), arguments);
    }
}
