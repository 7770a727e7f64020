package org.virtloom.ui.machine.overview;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.InView;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.editing.Fact;
import org.virtloom.ui.machine.editing.FactsView;
import org.virtloom.ui.machine.guest.GuestCard;
import org.virtloom.ui.machine.power.LifecycleViewModel;

/** The Overview tab. */
public final class OverviewView extends StackPane {
    private static final int CARD_WIDTH = 270;
    private static final int FOLDED_CARD_WIDTH = 340;

    public OverviewView(OverviewViewModel model, LifecycleViewModel lifecycle, Node thumbnail) {
        getStylesheets().add(Themes.stylesheet("hardware"));
        ObservableValue<Boolean> inView = InView.of(this);
        inView.subscribe(model::setInView);
        Cards head = new Cards(CARD_WIDTH);
        head.getChildren()
                .addAll(Nodes.shownWhen(model.has(GuestKind.Feature.SCREEN), thumbnail), summary(model, lifecycle));
        Cards cards = Nodes.styled(new Cards(CARD_WIDTH), "following");
        model.cards()
                .forEach(card -> cards.getChildren()
                        .add(Nodes.shownWhen(
                                model.applies(card),
                                card(card, card.id().equals("identity") ? Feather.EDIT_2 : Feather.ARROW_RIGHT))));
        Cards guest =
                Nodes.shownWhen(model.has(GuestKind.Feature.AGENT), Nodes.styled(new Cards(CARD_WIDTH), "following"));
        guest.getChildren().add(new GuestCard(lifecycle.guest(), inView));
        Cards folded = Nodes.shownWhen(model.unfolded, Nodes.styled(new Cards(FOLDED_CARD_WIDTH), "following"));
        folded.getChildren()
                .add(Nodes.named(
                        "card-definition",
                        Cards.card(
                                Nodes.label(Messages.get("overview.definition"), "panel-title"),
                                new FactsView(model.definition()))));
        model.foldedCards()
                .forEach(card ->
                        folded.getChildren().add(Nodes.shownWhen(model.applies(card), card(card, Feather.EDIT_2))));
        getChildren()
                .add(new BlankView(model.blank(), Nodes.scrolling(new VBox(head, cards, fold(model), folded, guest))));
    }

    private static Node summary(OverviewViewModel model, LifecycleViewModel lifecycle) {
        Node reach = Nodes.shownWhen(
                model.hasAddress(),
                Nodes.styled(
                        new FlowPane(
                                Controls.explained(model.copyAddress(), Feather.COPY, "small"),
                                Controls.explained(model.openSsh(), Feather.TERMINAL, "small")),
                        "device-actions"));
        FormGrid grid = new FormGrid();
        grid.addField(model.system().getValue().caption(), value(model.system()));
        grid.addField(model.address().getValue().caption(), new VBox(4, value(model.address()), reach));
        grid.addField(model.processor().getValue().caption(), editable(model.processor(), model.editProcessor()));
        grid.addField(model.memory().getValue().caption(), editable(model.memory(), model.editMemory()));
        grid.alignCaptionsToTop();
        return Nodes.named("card-summary", Cards.card(grid, Nodes.spacer(), autostart(lifecycle)));
    }

    private static Region value(ObservableValue<Fact> fact) {
        VBox box = new VBox();
        fact.subscribe(now -> box.getChildren().setAll(List.of(FactsView.value(now))));
        return box;
    }

    private static Node editable(ObservableValue<Fact> fact, Command edit) {
        Region button = Controls.explained(
                new Command(edit.id(), Messages.get("edit.edit"), edit.obstacle(), edit.action()),
                Feather.EDIT_2,
                "flat",
                "small",
                "accent",
                "in-line");
        button.lookup(".button").setAccessibleText(edit.label());
        button.setMaxHeight(USE_PREF_SIZE);
        return new HBox(Nodes.growing(value(fact)), button);
    }

    private static VBox card(OverviewViewModel.Card card, Ikon icon) {
        HBox heading = Nodes.row(
                Nodes.growing(Nodes.label(card.title(), "panel-title")),
                Controls.explained(card.command(), icon, "flat", "small", "accent"));
        return Nodes.named("card-" + card.id(), Cards.card(heading, new FactsView(card.facts())));
    }

    private static Node fold(OverviewViewModel model) {
        Button button = Controls.button(
                Command.always(
                        "show-more", Messages.get("overview.more"), () -> model.unfolded.set(!model.unfolded.get())),
                "flat");
        model.unfolded.subscribe(
                open -> button.setGraphic(Icons.of(open ? Feather.CHEVRON_DOWN : Feather.CHEVRON_RIGHT)));
        return Nodes.styled(Nodes.row(button), "overview-fold");
    }

    private static Node autostart(LifecycleViewModel lifecycle) {
        Command toggle = lifecycle.toggleAutostart();
        CheckBox box = Nodes.named(toggle.id(), new CheckBox(toggle.label()));
        lifecycle.autostarts().subscribe(box::setSelected);
        box.disableProperty().bind(toggle.obstacle().map(reason -> !reason.isEmpty()));
        box.textProperty().bind(Controls.labelWithObstacle(toggle));
        box.setWrapText(true);
        box.setOnAction(event -> {
            // The tick follows the host, not the click.
            box.setSelected(lifecycle.autostarts().getValue());
            toggle.run();
        });
        return box;
    }
}
