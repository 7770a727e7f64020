package org.virtloom.ui.machine.editing;

/**
 * A caption and its value.
 *
 * @param next what the value will be after the next start, where that is another; otherwise empty
 */
public record Fact(String caption, String value, String next) {
    public Fact(String caption, String value) {
        this(caption, value, "");
    }
}
