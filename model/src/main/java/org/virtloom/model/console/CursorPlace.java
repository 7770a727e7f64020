package org.virtloom.model.console;

/** The pixel of a monitor at which the guest has its pointer. */
public record CursorPlace(int x, int y) {}
