package org.virtloom.model.text;

import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.ResourceBundle;

/** All text that users read. The part of a key before its first dot names the bundle that holds it. */
public final class Messages {
    private static final String BUNDLES = "org.virtloom.assets.messages.";

    private static final Map<String, ResourceBundle> LOADED = Collections.synchronizedMap(new HashMap<>());

    private Messages() {}

    /** The text for a key, with {@link String#format} placeholders filled in. */
    public static String get(String key, Object... arguments) {
        String text = bundleOf(key).getString(key);
        return text.indexOf('%') < 0 ? text : String.format(Locale.getDefault(Locale.Category.FORMAT), text, arguments);
    }

    /** A key that is made from data may have no text. */
    public static boolean has(String key) {
        return bundleOf(key).containsKey(key);
    }

    /** One of libvirt's keywords in the user's words, or as it is. */
    public static String keyword(String keyword) {
        return Text.keyword(keyword).toString();
    }

    /** The text under {@code key.one} or {@code key.other}. */
    public static String count(String key, long count) {
        return get(key + (count == 1 ? ".one" : ".other"), count);
    }

    /** The text under {@code prefix.CONSTANT_NAME}. */
    public static String of(String prefix, Enum<?> constant, Object... arguments) {
        return get(prefix + "." + constant.name(), arguments);
    }

    // There are no translations to look for, and each look searches every jar.
    private static ResourceBundle bundleOf(String key) {
        return LOADED.computeIfAbsent(
                key.substring(0, key.indexOf('.')),
                name -> ResourceBundle.getBundle(
                        BUNDLES + name,
                        Locale.ROOT,
                        ResourceBundle.Control.getNoFallbackControl(ResourceBundle.Control.FORMAT_PROPERTIES)));
    }
}
