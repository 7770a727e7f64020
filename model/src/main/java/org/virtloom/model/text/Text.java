package org.virtloom.model.text;

import java.util.List;

/**
 * A message for the user that is not translated yet: a bundle key with its arguments. Logic compares texts and keys,
 * and only the window and the command line turn them into strings.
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

    /** A text from libvirt, the system or the user, which is not translated. */
    public static Text verbatim(String words) {
        return of("common.verbatim", words);
    }

    /** The label for one of libvirt's keywords, or the keyword itself if it has none. */
    public static Text keyword(String keyword) {
        return of("keywords." + keyword).orElse(verbatim(keyword));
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

    /** Each on a line of its own. */
    public static Text lines(List<Text> lines) {
        return joined("common.lines", lines);
    }

    /** Returns {@code other} if this key is in no bundle, which can happen for a key that is built from data. */
    public Text orElse(Text other) {
        return Messages.has(key) ? this : other;
    }

    /** The same text with every {@link Size} in it set to zero. */
    public Text withoutSizes() {
        return new Text(key, arguments.stream().map(Text::withoutSizes).toList());
    }

    public boolean isEmpty() {
        return equals(NONE);
    }

    public boolean is(String wantedKey) {
        return key.equals(wantedKey);
    }

    /** Whether it, or a text within it, has this key. */
    public boolean contains(String wantedKey) {
        return is(wantedKey)
                || arguments.stream().anyMatch(argument -> argument instanceof Text text && text.contains(wantedKey));
    }

    /** The message in the current language. */
    @Override
    public String toString() {
        String prose = Messages.get(key, arguments.toArray());
        // An empty argument must not leave a leading or trailing space.
        return arguments.contains("") || arguments.contains(NONE) ? prose.strip() : prose;
    }

    private static Object withoutSizes(Object argument) {
        if (argument instanceof Text text) {
            return text.withoutSizes();
        }
        return argument instanceof Size ? new Size(0) : argument;
    }

    private static Text joined(String key, List<Text> parts) {
        return parts.stream()
                .filter(part -> !part.isEmpty())
                .reduce((head, next) -> of(key, head, next))
                .orElse(NONE);
    }
}
