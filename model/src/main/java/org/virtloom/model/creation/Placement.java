package org.virtloom.model.creation;

/**
 * How a host can access a local image.
 *
 * @param medium the image as the host has it, unless it must be copied
 */
public record Placement(Kind kind, Medium medium) {
    /** The last two kinds need a copy of the image. */
    public enum Kind {
        IN_PLACE,
        IN_POOL,
        UNREADABLE,
        ELSEWHERE
    }
}
