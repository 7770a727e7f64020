package org.virtloom.ui.backups;

import javafx.scene.Node;
import javafx.scene.layout.VBox;

/** The list of checkpoints. */
public final class BackupsView extends VBox {
    public BackupsView(BackupsViewModel model, Node pageSwitch) {
        getChildren().add(pageSwitch);
    }
}
