package org.virtloom.ui.kit.widgets;

import javafx.scene.Node;
import javafx.scene.layout.HBox;

/** A line of controls whose baseline is that of the first, so that a form's caption lines up with it. */
public final class Row extends HBox {
    Row(Node... children) {
        super(children);
    }

    @Override
    public double getBaselineOffset() {
        return getManagedChildren().stream()
                .findFirst()
                .filter(first -> first.getBaselineOffset() != BASELINE_OFFSET_SAME_AS_HEIGHT)
                .map(first -> first.getBaselineOffset() + (prefHeight(-1) - first.prefHeight(-1)) / 2)
                .orElseGet(super::getBaselineOffset);
    }
}
