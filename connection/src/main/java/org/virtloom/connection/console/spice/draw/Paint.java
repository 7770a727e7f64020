package org.virtloom.connection.console.spice.draw;

/** A value for each pixel of the surface that is drawn on, usually its colour. */
interface Paint {
    int at(int x, int y);
}
