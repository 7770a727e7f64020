package org.virtloom.model.creation;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Generates names that are not taken yet. */
public final class FreeNames {
    private final Set<String> taken;

    public FreeNames(Collection<String> taken) {
        this.taken = new HashSet<>(taken);
    }

    /** Returns the name if it is free, or else the name with a number before its extension. */
    public String file(String wanted) {
        int dot = wanted.lastIndexOf('.');
        return dot > 0 ? take(wanted.substring(0, dot), wanted.substring(dot)) : take(wanted, "");
    }

    public String take(String stem, String ending) {
        String name = stem + ending;
        for (int number = 2; !taken.add(name); number++) {
            name = stem + "-" + number + ending;
        }
        return name;
    }
}
