package org.virtloom.ui.overview;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.common.Command;
import org.virtloom.ui.guest.GuestCard;
import org.virtloom.ui.lifecycle.LifecycleViewModel;
import org.virtloom.ui.widgets.Cards;
import org.virtloom.ui.widgets.Controls;
import org.virtloom.ui.widgets.FormGrid;
import org.virtloom.ui.widgets.Nodes;

/** The Overview tab. */
public final class OverviewView extends StackPane {
    private static final int CARD_WIDTH = 310;

    public OverviewView(OverviewViewModel model, LifecycleViewModel lifecycle) {
        Cards cards = new Cards(CARD_WIDTH);
        cards.getChildren()
                .addAll(
                        card(Messages.get("overview.identity"), model.identity()),
                        card(Messages.get("overview.system"), model.system(), autostart(lifecycle)),
                        card(Messages.get("overview.devices"), model.devices()));
        cards.getChildren().add(new GuestCard(lifecycle.guest()));
        getChildren().add(Nodes.scrolling(cards));
    }

    private static Node card(String title, ObservableValue<List<OverviewViewModel.Fact>> facts, Node... more) {
        VBox body = new VBox();
        facts.subscribe(current -> {
            FormGrid grid = new FormGrid();
            current.forEach(fact -> grid.addField(fact.caption(), value(fact.value())));
            body.getChildren().setAll(List.of(grid));
        });
        VBox card = Cards.card(Nodes.label(title, "panel-title"), body);
        card.getChildren().addAll(more);
        return card;
    }

    private static Label value(String text) {
        Label label = Nodes.paragraph(text);
        label.setOnContextMenuRequested(event -> new ContextMenu(Controls.menuItem(
                        Command.always("copy", Messages.get("common.copy"), () -> Controls.copy(text))))
                .show(label.getScene().getWindow(), event.getScreenX(), event.getScreenY()));
        return label;
    }

    private static Node autostart(LifecycleViewModel lifecycle) {
        Command toggle = lifecycle.toggleAutostart();
        CheckBox box = Nodes.named(toggle.id(), new CheckBox(toggle.label()));
        lifecycle.autostarts().subscribe(box::setSelected);
        box.disableProperty().bind(toggle.obstacle().map(reason -> !reason.isEmpty()));
        box.textProperty().bind(Controls.labelWithObstacle(toggle));
        box.setOnAction(event -> {
            // The tick follows the host, not the click.
            box.setSelected(lifecycle.autostarts().getValue());
            toggle.run();
        });
        return box;
    }
}
