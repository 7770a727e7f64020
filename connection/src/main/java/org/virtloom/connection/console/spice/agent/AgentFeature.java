package org.virtloom.connection.console.spice.agent;

import java.util.stream.Stream;

/** The capabilities that an agent and a viewer announce to each other, with SPICE's numbers. */
enum AgentFeature {
    MOUSE(0),
    MONITORS(1),
    REPLIES(2),
    CLIPBOARD(5),
    SELECTIONS(6),
    CRLF(9),
    CLIPBOARD_LIMIT(10),
    NO_FILES(13),
    FILE_ERRORS(14);

    private final int number;

    AgentFeature(int number) {
        this.number = number;
    }

    static int bits(AgentFeature... features) {
        return Stream.of(features).mapToInt(feature -> 1 << feature.number).sum();
    }

    boolean isIn(int bits) {
        return (bits & 1 << number) != 0;
    }
}
