package org.virtloom.model.text;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Maps libvirt's lower-case keywords to enum constants of the same name. */
public final class Words {
    private Words() {}

    public static <E extends Enum<E>> Optional<E> constant(Class<E> type, String word) {
        return EnumSet.allOf(type).stream()
                .filter(constant -> of(constant).equals(word))
                .findFirst();
    }

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** The valid words, for an error message. */
    public static <E extends Enum<E>> String choices(Class<E> type) {
        return EnumSet.allOf(type).stream().map(Words::of).collect(Collectors.joining(", "));
    }
}
