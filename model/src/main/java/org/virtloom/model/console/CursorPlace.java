package org.virtloom.model.console;

/** The position of the guest's mouse pointer on a monitor, in pixels. */
public record CursorPlace(int x, int y) {}
