package org.virtloom.ui.kit.widgets;

import javafx.geometry.Insets;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;

/** Labels on the left, their fields on the right. A row vanishes with its field. */
public final class FormGrid extends GridPane {
    private static final Insets ROW_GAP = new Insets(4, 0, 4, 0);

    // GridPane's own count leaves hidden rows out, and the next one would be laid over them.
    private int rows;

    public FormGrid() {
        getStyleClass().add("form");
        ColumnConstraints fields = new ColumnConstraints();
        fields.setHgrow(Priority.ALWAYS);
        getColumnConstraints().addAll(new ColumnConstraints(), fields);
    }

    public <N extends Node> N addField(String caption, N field) {
        Label label = Nodes.shownWhen(field.visibleProperty(), Nodes.unshrinkable(Nodes.label(caption, "muted")));
        label.setLabelFor(field);
        if (!caption.isEmpty()) {
            label.getStyleClass().add("caption-cell");
        }
        // A caption stays beside the first line, whatever remark follows below.
        setValignment(label, VPos.BASELINE);
        setValignment(field, VPos.BASELINE);
        // Margins rather than a gap, which a hidden row would keep.
        setMargin(field, ROW_GAP);
        addRow(rows++, label, field);
        return field;
    }

    /** For rows of plain text, which may run over several lines. */
    public void alignCaptionsToTop() {
        getChildren().forEach(child -> {
            setValignment(child, VPos.TOP);
            setMargin(child, ROW_GAP);
        });
    }

    public void addWide(Node content) {
        setMargin(content, ROW_GAP);
        add(content, 0, rows++, 2, 1);
    }
}
