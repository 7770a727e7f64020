package org.virtloom.model.edit;

import java.util.List;

/** Whether a change applies to the running machine, its persistent configuration, or both. */
public enum Scope {
    BOTH,
    RUNNING,
    SAVED;

    /** The scopes that are possible for a domain, the usual one first. */
    public static List<Scope> offeredBy(boolean live, boolean saved) {
        if (live && saved) {
            return List.of(values());
        }
        return List.of(live ? RUNNING : SAVED);
    }
}
