package org.virtloom.ui.kit.widgets;

import java.nio.file.Path;
import java.util.function.Consumer;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.input.DragEvent;
import javafx.scene.input.TransferMode;

/** Takes a file that is dropped from another program. */
public final class FileDrops {
    private FileDrops() {}

    /** A child that accepts files itself, such as a guest's screen, has priority. */
    public static void onto(Node node, Consumer<Path> dropped) {
        node.addEventHandler(DragEvent.DRAG_OVER, event -> {
            if (event.getDragboard().hasFiles()) {
                event.acceptTransferModes(TransferMode.COPY);
                event.consume();
            }
        });
        node.addEventHandler(DragEvent.DRAG_DROPPED, event -> {
            if (event.getDragboard().hasFiles()
                    && !event.getDragboard().getFiles().isEmpty()) {
                Path file = event.getDragboard().getFiles().get(0).toPath();
                // A dialog must not open while the toolkit still holds the pointer.
                Platform.runLater(() -> dropped.accept(file));
                event.setDropCompleted(true);
                event.consume();
            }
        });
    }
}
