package org.virtloom.connection.console.spice;

import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of channel that Virtloom opens, with SPICE's numbers. */
public enum ChannelType {
    MAIN(1),
    DISPLAY(2),
    INPUTS(3),
    CURSOR(4),
    PLAYBACK(5),
    RECORD(6),
    USB(9);
    private final int number;

    ChannelType(int number) {
        this.number = number;
    }

    public int number() {
        return number;
    }

    static Optional<ChannelType> numbered(int number) {
        return Stream.of(values()).filter(type -> type.number == number).findFirst();
    }
    /** A display message must be able to hold the largest screen uncompressed. */
    int longestMessage() {
        return this == DISPLAY ? 65 << 20 : 8 << 20;
    }
}
