package org.virtloom.ui.kit.widgets;

import java.util.Objects;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.control.ScrollPane;

/** Whether any of a node can be seen: not on a hidden tab, scrolled away, or in a closed or minimised window. */
public final class InView {
    private InView() {}

    public static ObservableValue<Boolean> of(Node node) {
        BooleanProperty inView = new SimpleBooleanProperty();
        ObservableValue<Boolean> showing = Nodes.windowInView(node);
        Runnable check = () -> inView.set(showing.getValue() && isUncovered(node));
        showing.subscribe((before, after) -> check.run());

        // JavaFX has no property for this, but whatever hides or moves a node causes a pulse.
        node.sceneProperty().subscribe((before, after) -> {
            if (before != null) {
                before.removePostLayoutPulseListener(check);
            }
            if (after != null) {
                after.addPostLayoutPulseListener(check);
            }
        });
        return inView;
    }

    private static boolean isUncovered(Node node) {
        Bounds place = node.localToScene(node.getLayoutBounds());
        return Stream.iterate(node, Objects::nonNull, Node::getParent)
                .allMatch(outer -> outer.isVisible()
                        && (!(outer instanceof ScrollPane)
                                || outer.localToScene(outer.getLayoutBounds()).intersects(place)));
    }
}
