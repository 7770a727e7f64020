package org.virtloom.ui.machine.detail;

import javafx.scene.layout.Region;

/** The content of a tab that is short of room, and so hands over its controls to stand beside the tabs where they fit. */
public interface TabTools {
    Region tools();
}
