package org.virtloom.model.migration;

import org.virtloom.model.text.Text;

/** What a host said when it was asked whether something would work, with its reason unless it said yes. */
public record HostAnswer(Kind kind, Text reason) {
    public static final HostAnswer YES = new HostAnswer(Kind.YES, Text.NONE);
    public static final HostAnswer NOT_ASKED = new HostAnswer(Kind.UNKNOWN, Text.NONE);

    /** The answer in a word. */
    public enum Kind {
        YES,
        NO,
        /** No, unless it is told to go ahead anyway. */
        UNSAFE,
        UNKNOWN
    }

    public boolean is(Kind wanted) {
        return kind == wanted;
    }
}
