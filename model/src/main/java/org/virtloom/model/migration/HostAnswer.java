package org.virtloom.model.migration;

import org.virtloom.model.text.Text;

/** A host's answer to whether something would work, with the reason unless the answer is yes. */
public record HostAnswer(Kind kind, Text reason) {
    public static final HostAnswer YES = new HostAnswer(Kind.YES, Text.NONE);
    public static final HostAnswer NOT_ASKED = new HostAnswer(Kind.UNKNOWN, Text.NONE);

    /** The answer in a word. */
    public enum Kind {
        YES,
        NO,
        /** Only if the unsafe option is set. */
        UNSAFE,
        UNKNOWN
    }

    public boolean is(Kind wanted) {
        return kind == wanted;
    }
}
