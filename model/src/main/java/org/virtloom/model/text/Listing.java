package org.virtloom.model.text;

import java.util.List;

/** Names in a sentence. */
public final class Listing {
    private static final int MOST_NAMED = 4;

    private Listing() {}

    /** Such as "a, b, c and 40 more". */
    public static String of(List<String> names) {
        return names.size() <= MOST_NAMED
                ? String.join(", ", names)
                : Messages.get(
                        "common.andMore",
                        String.join(", ", names.subList(0, MOST_NAMED - 1)),
                        names.size() - MOST_NAMED + 1);
    }
}
