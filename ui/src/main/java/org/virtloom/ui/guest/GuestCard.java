package org.virtloom.ui.guest;

import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.widgets.Nodes;

/** The Overview's card about the guest. */
public final class GuestCard extends VBox {
    public GuestCard(GuestViewModel model) {
        getStyleClass().add("panel");
        Label state = Nodes.paragraph("", "muted");
        state.textProperty().bind(model.agentState());
        getChildren().addAll(Nodes.label(Messages.get("guest.title"), "panel-title"), state);
    }
}
