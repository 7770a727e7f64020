package org.virtloom.ui.kit.widgets;

import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.input.DataFormat;
import javafx.scene.input.DragEvent;
import javafx.scene.input.Dragboard;
import javafx.scene.input.MouseButton;
import javafx.scene.input.TransferMode;

/** Dragging the selected machines. The drag carries no data: the drop target reads the selection. */
public final class MachineDrag {
    private static final DataFormat FORMAT = new DataFormat("application/x-virtloom-machines");
    private static final PseudoClass TARGET = PseudoClass.getPseudoClass("drop-target");

    private MachineDrag() {}

    /** No drag starts while {@code words} is empty. */
    public static void from(Node node, Supplier<String> words) {
        node.setOnDragDetected(event -> {
            if (event.getButton() == MouseButton.PRIMARY && !words.get().isEmpty()) {
                Dragboard board = node.startDragAndDrop(TransferMode.MOVE);
                board.setContent(Map.of(FORMAT, words.get()));
                event.consume();
            }
        });
    }

    /** {@code drop} returns the action for a drop on this node, if there is one. */
    public static void onto(Node node, Supplier<Optional<Runnable>> drop) {
        Predicate<DragEvent> welcome = event -> event.getGestureSource() != null
                && event.getDragboard().hasContent(FORMAT)
                && drop.get().isPresent();
        node.setOnDragOver(event -> {
            if (welcome.test(event)) {
                event.acceptTransferModes(TransferMode.MOVE);
            }
        });
        node.setOnDragEntered(event -> node.pseudoClassStateChanged(TARGET, welcome.test(event)));
        node.setOnDragExited(event -> node.pseudoClassStateChanged(TARGET, false));
        node.setOnDragDropped(event -> {
            // A window must not open while the toolkit still holds the pointer.
            drop.get().ifPresent(Platform::runLater);
            event.setDropCompleted(true);
        });
    }
}
