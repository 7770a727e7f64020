package org.virtloom.ui.machine.detail;

import javafx.scene.layout.Region;

/** Tab content that is short of space, so its controls are placed beside the tabs when they fit there. */
public interface TabTools {
    Region tools();
}
