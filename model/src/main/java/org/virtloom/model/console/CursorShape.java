package org.virtloom.model.console;

/** The image of the guest's mouse pointer, and its hotspot. An empty picture hides the pointer. */
public record CursorShape(Picture picture, int hotX, int hotY) {}
