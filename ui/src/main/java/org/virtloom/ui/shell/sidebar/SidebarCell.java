package org.virtloom.ui.shell.sidebar;

import static java.util.Objects.requireNonNullElseGet;

import javafx.css.PseudoClass;
import javafx.scene.control.TreeCell;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Words;

/** A row of the sidebar. */
final class SidebarCell extends TreeCell<Place> {
    private static final PseudoClass TOP = PseudoClass.getPseudoClass("top");

    private static final double EMPTY_HEIGHT = 400;

    private final SidebarViewModel model;
    // Most of a tree's cells are empty, and stay so.
    private @Nullable SidebarRow row;

    SidebarCell(SidebarViewModel model) {
        this.model = model;
        setPrefWidth(0);
        itemProperty().flatMap(unused -> model.changed().changes()).subscribe((before, after) -> render());
    }

    @Override
    protected void updateItem(@Nullable Place place, boolean empty) {
        super.updateItem(place, empty);
        render();
    }

    // The tree fills its spare room with empty cells, and each would cost the first frame a millisecond or more.
    @Override
    protected double computePrefHeight(double width) {
        return isEmpty() ? EMPTY_HEIGHT : super.computePrefHeight(width);
    }

    private void render() {
        Place place = isEmpty() ? null : getItem();
        pseudoClassStateChanged(TOP, place != null && SidebarRow.isTop(place));
        if (place == null) {
            setId(null);
            setGraphic(null);
            setAccessibleText("");
            return;
        }
        row = requireNonNullElseGet(row, () -> new SidebarRow(model));
        setId(
                place instanceof Place.Page page && SidebarRow.hostOf(place).isEmpty()
                        ? "page-" + Words.of(page.page())
                        : null);
        setGraphic(row);
        setAccessibleText(row.show(place));
    }
}
