package org.virtloom.ui.machine.detail;

import java.util.Optional;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.ui.fleet.table.StateBadge;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Themes;

/** A machine's heading, banners and tabs. */
public final class DetailView extends StackPane {
    /** In less space, the facts would be truncated to a few letters. */
    private static final int LEAST_FACTS_WIDTH = 70;

    /** Builds a tab's content; {@code showing} says when it is in view. */
    public interface TabFactory {
        Node build(DetailTab tab, ObservableValue<Boolean> showing);
    }

    private final HBox heading;
    private final VBox column;

    public DetailView(
            DetailViewModel model, BannersViewModel banners, TabFactory factory, Command resume, Node... actions) {
        getStylesheets().add(Themes.stylesheet("detail"));
        heading = heading(model);
        heading.getChildren().addAll(actions);
        Label ioError = Nodes.paragraph("");
        ioError.textProperty().bind(model.ioError());
        Node banner = Nodes.named(
                "io-error",
                Nodes.shownWhen(
                        model.ioError().map(text -> !text.isEmpty()),
                        NoticesView.banner(Tone.BAD, ioError, Controls.button(resume, "small"))));
        column = new VBox(
                heading,
                Nodes.growing(new DetailTabs(
                        model,
                        factory,
                        new VBox(banner, Nodes.named("machine-banners", new NoticesView(banners.notices))))));
        getChildren().add(new BlankView(model.blank(), column));
        setMinSize(0, 0);
    }

    /** Removes and returns the heading, for a window that shows it in its own bar. */
    public Region takeHeading() {
        column.getChildren().remove(heading);
        return heading;
    }

    private static HBox heading(DetailViewModel model) {
        Label name = Nodes.named("detail-name", Nodes.label("", "title-4"));
        StateBadge state = new StateBadge();
        model.selection()
                .changed()
                .changes()
                .subscribe(unused -> model.selection().get().ifPresent(machine -> {
                    name.setText(machine.label());
                    state.show(machine.stateText());
                }));
        Label facts = Nodes.named("detail-facts", Nodes.growing(Nodes.label("", "muted")));
        facts.textProperty().bind(model.facts());
        // The facts shrink first. The tooltip still shows them in full.
        facts.setPrefWidth(0);
        facts.opacityProperty()
                .bind(Bindings.when(facts.widthProperty().lessThan(LEAST_FACTS_WIDTH))
                        .then(0)
                        .otherwise(1));
        facts.setTooltip(new Tooltip());
        facts.getTooltip().textProperty().bind(model.facts());
        HBox row = Nodes.styled(Nodes.row(name, state, facts), "detail-heading");
        row.visibleProperty().bind(model.blank().map(Optional::isEmpty));
        return row;
    }
}
