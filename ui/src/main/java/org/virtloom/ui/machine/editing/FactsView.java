package org.virtloom.ui.machine.editing;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;

/** {@link Fact}s in two columns. Each value can be copied from its context menu. */
public final class FactsView extends VBox {
    private List<Fact> shown = List.of();

    public FactsView(ObservableValue<List<Fact>> facts) {
        facts.subscribe(this::show);
    }

    public static Node value(Fact fact) {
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

    private void show(List<Fact> facts) {
        if (!facts.equals(shown)) {
            shown = facts;
            FormGrid grid = new FormGrid();
            facts.forEach(fact -> grid.addField(fact.caption(), value(fact)));
            grid.alignCaptionsToTop();
            getChildren().setAll(List.of(grid));
        }
    }
}
