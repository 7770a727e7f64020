package org.virtloom.ui.platform;

import javafx.scene.control.ScrollPane;
import javafx.scene.control.skin.ScrollPaneSkin;

/**
 * The skin of every scroll pane, which the stylesheet names. JavaFX's own skin caches its viewport as a picture, and
 * never returns that picture to its pool. Each page that was closed would keep megabytes until the heap is full, and a
 * console would be drawn in full for each blink of its cursor.
 */
public final class UncachedScrollPaneSkin extends ScrollPaneSkin {
    public UncachedScrollPaneSkin(ScrollPane pane) {
        super(pane);
        getChildren().forEach(part -> part.setCache(false));
    }
}
