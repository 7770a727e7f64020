package org.virtloom.ui.machine.creation;

import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.geometry.Pos;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.OverrunStyle;
import javafx.scene.layout.HBox;
import org.jspecify.annotations.Nullable;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.widgets.Nodes;

/** A field's choices as a list. What follows a tab in a label is shown at the right, in grey. */
final class ChoiceList extends ListView<Field.Choice> {
    private static final int ROW_HEIGHT = 28;

    private final Field field;
    private boolean syncing;

    ChoiceList(String id, Field field, int mostRows) {
        this.field = field;
        setId(id);
        setAccessibleText(field.label());
        setFixedCellSize(ROW_HEIGHT);
        setMinHeight(USE_PREF_SIZE);
        setPrefHeight(mostRows * ROW_HEIGHT + 4);
        setCellFactory(list -> new Cell());
        field.choices().subscribe(this::sync);
        field.value().subscribe(value -> sync());
        getSelectionModel().selectedItemProperty().subscribe((before, choice) -> {
            if (choice != null && !syncing) {
                field.value().set(choice.value());
            }
        });
    }

    /** Shrinks to the height of its rows, but to no less than two rows, or it would look like a text field. */
    ChoiceList shrinking() {
        double most = getPrefHeight();
        prefHeightProperty()
                .bind(Bindings.min(
                        most,
                        Bindings.max(2, Bindings.size(getItems()))
                                .multiply(ROW_HEIGHT)
                                .add(4)));
        return this;
    }

    private void sync() {
        syncing = true;
        boolean refilled = !getItems().equals(field.choices());
        if (refilled) {
            getItems().setAll(field.choices());
        }
        int index = getItems().stream().map(Field.Choice::value).toList().indexOf(field.text());
        if (refilled || index != getSelectionModel().getSelectedIndex()) {
            getSelectionModel().clearSelection();
            getSelectionModel().select(index);
            // After a search, a selected item that does not match is listed last. Show the matches instead.
            scrollTo(refilled && index == getItems().size() - 1 ? 0 : Math.max(0, index - 1));
        }
        syncing = false;
    }

    private static final class Cell extends ListCell<Field.Choice> {
        private final Label name = Nodes.label("");
        private final Label detail = Nodes.growing(Nodes.label("", "muted", "small-text"));
        private final HBox row = Nodes.row(name, detail);

        Cell() {
            setPrefWidth(0);
            detail.setMaxWidth(Double.MAX_VALUE);
            detail.setPrefWidth(0);
            detail.setAlignment(Pos.CENTER_RIGHT);
            Stream.of(name, detail).forEach(label -> label.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS));
        }

        @Override
        protected void updateItem(Field.@Nullable Choice choice, boolean empty) {
            super.updateItem(choice, empty);
            String label = choice == null || empty ? "" : choice.label();
            int tab = label.lastIndexOf('\t');
            name.setText(tab < 0 ? label : label.substring(0, tab));
            detail.setText(tab < 0 ? "" : label.substring(tab + 1));
            setAccessibleText(label);
            setGraphic(empty ? null : row);
        }
    }
}
