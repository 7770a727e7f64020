package org.virtloom.ui.snapshots;

import javafx.scene.Node;
import javafx.scene.layout.VBox;

/** The tree of snapshots. */
public final class SnapshotsView extends VBox {
    public SnapshotsView(SnapshotsViewModel model, Node pageSwitch) {
        getChildren().add(pageSwitch);
    }
}
