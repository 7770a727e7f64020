package org.virtloom.model.edit;

import java.util.List;

/** What a change is meant to reach. */
public enum Scope {
    BOTH,
    RUNNING,
    SAVED;

    /** The choices that a domain leaves, the usual one first. */
    public static List<Scope> offeredBy(boolean live, boolean saved) {
        if (live && saved) {
            return List.of(values());
        }
        return List.of(live ? RUNNING : SAVED);
    }
}
