package org.virtloom.model.text;

import java.util.List;

/** Formats a list of names for use in a sentence. */
public final class Listing {
    private static final int MOST_NAMED = 4;

    private Listing() {}

    /** Such as "a, b, c and 40 more". */
    public static Text of(List<?> names) {
        List<Text> items = names.stream()
                .map(name -> name instanceof Text text ? text : Text.verbatim(name.toString()))
                .toList();
        return items.size() <= MOST_NAMED
                ? Text.list(items)
                : Text.of("common.andMore", Text.list(items.subList(0, MOST_NAMED - 1)), items.size() - MOST_NAMED + 1);
    }
}
