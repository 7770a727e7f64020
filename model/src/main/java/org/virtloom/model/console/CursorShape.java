package org.virtloom.model.console;

/** The guest's mouse pointer, with the pixel that points. An empty picture hides it. */
public record CursorShape(Picture picture, int hotX, int hotY) {}
