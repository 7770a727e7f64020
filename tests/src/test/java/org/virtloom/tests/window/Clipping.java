package org.virtloom.tests.window;

import java.util.ArrayList;
import java.util.List;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Cell;
import javafx.scene.control.Labeled;
import javafx.scene.text.Text;

/** Finds text that is cut short, or drawn over something else. Call it on the FX thread, after a layout. */
final class Clipping {
    private static final double SLACK = 2;

    private Clipping() {}

    static List<String> in(Node root) {
        List<Labeled> labels = App.tree(root)
                .filter(Labeled.class::isInstance)
                .map(Labeled.class::cast)
                .filter(label -> !(label instanceof Cell<?>)
                        && label.getText() != null
                        && !label.getText().isBlank())
                .toList();
        List<String> faults = new ArrayList<>();
        for (Labeled label : labels) {
            if (label.getTooltip() == null && isShortened(label)) {
                faults.add("cut short: " + label.getText());
            }
            if (overflows(label)) {
                faults.add("higher than its place: " + label.getText());
            }
        }
        return faults;
    }

    private static boolean isShortened(Labeled label) {
        return label.getChildrenUnmodifiable().stream()
                .anyMatch(child -> child instanceof Text text
                        && text.getText().endsWith("...")
                        && !label.getText().endsWith("..."));
    }

    // Up to the first part that scrolls, everything that holds a text must have room for it.
    private static boolean overflows(Labeled label) {
        Bounds place = label.localToScene(label.getLayoutBounds());
        for (Parent outer = label.getParent(); outer != null && outer.getClip() == null; outer = outer.getParent()) {
            Bounds room = outer.localToScene(outer.getLayoutBounds());
            if (place.getMaxY() > room.getMaxY() + SLACK || place.getMinY() < room.getMinY() - SLACK) {
                return true;
            }
            if (!outer.isManaged()) {
                break;
            }
        }
        return false;
    }
}
