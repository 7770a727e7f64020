package org.virtloom.model.text;

import java.util.List;

/**
 * Words for the user that are not yet in any language: a key of the bundles, with its arguments. Logic compares texts
 * and keys, and only the window and the command line turn them into prose.
 *
 * @param arguments names, numbers and other texts
 */
public record Text(String key, List<Object> arguments) {
    public static final Text NONE = new Text("common.verbatim", List.of(""));

    public static Text of(String key, Object... arguments) {
        return new Text(key, List.of(arguments));
    }

    /** The text under {@code prefix.CONSTANT_NAME}. */
    public static Text named(String prefix, Enum<?> constant, Object... arguments) {
        return of(prefix + "." + constant.name(), arguments);
    }

    /** The text under {@code key.one} or {@code key.other}. */
    public static Text count(String key, long count) {
        return of(key + (count == 1 ? ".one" : ".other"), count);
    }

    /** What libvirt, the system or the user wrote, which has no translation. */
    public static Text verbatim(String words) {
        return of("common.verbatim", words);
    }

    /** Whole sentences, one after the other. Empty ones are left out. */
    public static Text sentences(List<Text> sentences) {
        return joined("common.sentences", sentences);
    }

    public static Text sentences(Text... sentences) {
        return sentences(List.of(sentences));
    }

    /** The items of a list within a sentence. */
    public static Text list(List<Text> items) {
        return joined("common.items", items);
    }

    public boolean isEmpty() {
        return equals(NONE);
    }

    public boolean is(String wantedKey) {
        return key.equals(wantedKey);
    }

    /** The prose. */
    @Override
    public String toString() {
        return Messages.get(key, arguments.toArray());
    }

    private static Text joined(String key, List<Text> parts) {
        return parts.stream()
                .filter(part -> !part.isEmpty())
                .reduce((head, next) -> of(key, head, next))
                .orElse(NONE);
    }
}
