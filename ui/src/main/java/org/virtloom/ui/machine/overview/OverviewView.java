package org.virtloom.ui.machine.overview;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.machine.guest.GuestCard;
import org.virtloom.ui.machine.power.LifecycleViewModel;

/** The Overview tab. */
public final class OverviewView extends StackPane {
    private static final int CARD_WIDTH = 310;

    public OverviewView(OverviewViewModel model, LifecycleViewModel lifecycle, Node thumbnail) {
        Cards cards = new Cards(CARD_WIDTH);
        cards.getChildren().add(thumbnail);
        for (OverviewViewModel.Card card : model.cards()) {
            VBox panel = card(card);
            if (card.id().equals("boot")) {
                panel.getChildren().add(autostart(lifecycle));
            }
            cards.getChildren().add(panel);
        }
        Cards guest = Nodes.styled(new Cards(CARD_WIDTH), "following");
        guest.getChildren().add(new GuestCard(lifecycle.guest()));
        Cards tuning = new Cards(CARD_WIDTH);
        model.tuning().forEach(card -> tuning.getChildren().add(card(card)));
        getChildren()
                .add(new BlankView(
                        model.blank(),
                        Nodes.scrolling(new VBox(
                                cards,
                                guest,
                                Nodes.label(Messages.get("overview.tuning"), "title-4", "section"),
                                tuning))));
    }

    private static VBox card(OverviewViewModel.Card card) {
        VBox body = new VBox();
        AtomicReference<List<OverviewViewModel.Fact>> shown = new AtomicReference<>(List.of());
        card.facts().subscribe(facts -> {
            if (!facts.equals(shown.getAndSet(facts))) {
                FormGrid grid = new FormGrid();
                facts.forEach(fact -> grid.addField(fact.caption(), value(fact)));
                grid.alignCaptionsToTop();
                body.getChildren().setAll(List.of(grid));
            }
        });
        HBox heading = Nodes.row(Nodes.growing(Nodes.label(card.title(), "panel-title")));
        card.commands()
                .forEach(command -> heading.getChildren()
                        .add(Controls.explained(command, Feather.EDIT_2, "flat", "small", "accent")));
        return Nodes.named("card-" + card.id(), Cards.card(heading, body));
    }

    private static Node value(OverviewViewModel.Fact fact) {
        // Paths and UUIDs have no spaces to wrap at, so they get a little more room.
        Label label = Nodes.paragraph(fact.value(), fact.value().matches("\\S{30,}") ? "unbroken" : "fact");
        label.setOnContextMenuRequested(event -> new ContextMenu(Controls.menuItem(
                        Command.always("copy", Messages.get("common.copy"), () -> Controls.copy(fact.value()))))
                .show(label.getScene().getWindow(), event.getScreenX(), event.getScreenY()));
        if (fact.next().isEmpty()) {
            return label;
        }
        Label next = Nodes.paragraph(fact.next(), "toned", "small-text");
        Nodes.setTone(next, Tone.WARNING);
        return new VBox(label, next);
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
