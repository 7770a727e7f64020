package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import javafx.event.EventTarget;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.ListView;
import javafx.scene.control.SelectionModel;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableView;
import javafx.scene.control.TreeView;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;

/** Makes keys behave as in other desktop programs, where JavaFX behaves differently. */
final class UsualKeys {
    private static final double MENU_INDENT = 40;

    private UsualKeys() {}

    static void install(Parent root) {
        root.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.F2 && isList(event.getTarget())) {
                // A list consumes F2 to edit a cell, even if it is not editable.
                root.getScene().getAccelerators().entrySet().stream()
                        .filter(shortcut -> shortcut.getKey().match(event))
                        .findFirst()
                        .ifPresent(shortcut -> {
                            event.consume();
                            shortcut.getValue().run();
                        });
            } else if (event.getCode() == KeyCode.DOWN) {
                // With nothing selected, Down would skip the first row, and do nothing where that is the only one.
                selectionOf(event.getTarget()).filter(SelectionModel::isEmpty).ifPresent(rows -> {
                    event.consume();
                    rows.selectFirst();
                });
            } else if (event.getCode() == KeyCode.CONTEXT_MENU
                    || (event.getCode() == KeyCode.F10 && event.isShiftDown())) {
                event.consume();
                askForMenu(event.getTarget());
            }
        });
    }

    // On Linux JavaFX asks for a context menu only after a right click.
    private static void askForMenu(EventTarget target) {
        if (target instanceof Node node) {
            Node anchor = node.lookupAll(".indexed-cell").stream()
                    .filter(cell -> cell.isVisible()
                            && cell instanceof IndexedCell<?> row
                            && row.isSelected()
                            && !(row instanceof TableCell<?, ?>))
                    .findFirst()
                    .orElse(node);
            Bounds bounds = anchor.getLayoutBounds();
            Point2D local =
                    new Point2D(Math.min(MENU_INDENT, bounds.getCenterX()), Math.min(MENU_INDENT, bounds.getMaxY()));
            Point2D inScene = anchor.localToScene(local);
            Point2D onScreen = anchor.localToScreen(local);
            node.fireEvent(new ContextMenuEvent(
                    ContextMenuEvent.CONTEXT_MENU_REQUESTED,
                    inScene.getX(),
                    inScene.getY(),
                    onScreen.getX(),
                    onScreen.getY(),
                    true,
                    null));
        }
    }

    static boolean isList(EventTarget target) {
        return selectionOf(target).isPresent();
    }

    private static Optional<SelectionModel<?>> selectionOf(EventTarget target) {
        if (target instanceof ListView<?> list) {
            return Optional.ofNullable(list.getSelectionModel());
        }
        if (target instanceof TableView<?> table) {
            return Optional.ofNullable(table.getSelectionModel());
        }
        if (target instanceof TreeView<?> tree) {
            return Optional.ofNullable(tree.getSelectionModel());
        }
        return target instanceof TreeTableView<?> tree
                ? Optional.ofNullable(tree.getSelectionModel())
                : Optional.empty();
    }
}
