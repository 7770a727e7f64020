package org.virtloom.connection.console.spice.screen;

import org.virtloom.connection.console.spice.draw.Raster;
import org.virtloom.model.console.Area;

/** What one of the guest's monitors shows: an area of the screen of a video card, which may have several heads. */
record Monitor(int card, int head, Raster screen, Area area) {}
