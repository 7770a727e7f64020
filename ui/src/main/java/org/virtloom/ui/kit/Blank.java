package org.virtloom.ui.kit;

import java.util.List;
import java.util.stream.Stream;

/** The placeholder that a view shows while it has no content. */
public record Blank(Kind kind, String title, String text, String detail, List<Command> commands) {
    /** Why there is nothing. */
    public enum Kind {
        WELCOME,
        EMPTY,
        LOADING,
        OFFLINE,
        FAILED
    }

    public static Blank of(Kind kind, String title, String text, Command... commands) {
        return new Blank(kind, title, text, "", List.of(commands));
    }

    public Blank with(Command another) {
        return new Blank(
                kind,
                title,
                text,
                detail,
                Stream.concat(commands.stream(), Stream.of(another)).toList());
    }
}
