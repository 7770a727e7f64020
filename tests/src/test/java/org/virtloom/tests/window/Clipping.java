package org.virtloom.tests.window;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Cell;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.Labeled;
import javafx.scene.text.Text;
import org.virtloom.ui.kit.widgets.Nodes;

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
            // A row of a list has the width that the user gives it.
            if (label.getTooltip() == null
                    && isShortened(label)
                    && !Nodes.isInside(label, IndexedCell.class::isInstance)) {
                faults.add("cut short: " + label.getText());
            }
            // The last line number of an editor is half scrolled away.
            if (overflows(label) && !label.getStyleClass().contains("lineno")) {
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
            if (!outer.isManaged() || isScrolled(outer)) {
                break;
            }
        }
        return false;
    }

    // A scroll pane puts its content into a holder of the viewport's size.
    private static boolean isScrolled(Parent content) {
        return Optional.ofNullable(content.getParent())
                .map(Node::getParent)
                .filter(outer -> outer.getStyleClass().contains("viewport"))
                .isPresent();
    }
}
