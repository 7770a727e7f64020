package org.virtloom.model.text;

/** All text that users read. The part of a key before its first dot names the bundle that holds it. */
public final class Messages {
    private Messages() {}

    /**
     * The text for a key, with {@link String#format} placeholders filled in. Missing translations fall back to English.
     */
    public static String get(String key, Object... arguments) {
        String text = CurrentLanguage.get()
                .pattern(key, arguments)
                .or(() -> Language.ENGLISH.pattern(key, arguments))
                .orElseThrow(() -> new IllegalArgumentException("There is no message " + key));
        return text.indexOf('%') < 0 ? text : String.format(CurrentLanguage.formats(), text, arguments);
    }

    /** A key that is made from data may have no text. */
    public static boolean has(String key) {
        return Language.ENGLISH.pattern(key).isPresent();
    }

    /** The label for one of libvirt's keywords, or the keyword itself if it has none. */
    public static String keyword(String keyword) {
        return Text.keyword(keyword).toString();
    }

    /** The text under {@code prefix.CONSTANT_NAME}. */
    public static String of(String prefix, Enum<?> constant, Object... arguments) {
        return get(prefix + "." + constant.name(), arguments);
    }
}
