package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import javafx.event.EventTarget;
import javafx.scene.Parent;
import javafx.scene.control.ListView;
import javafx.scene.control.SelectionModel;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;

/** Makes keys do what they do in other desktop programs, where JavaFX has ways of its own. */
final class UsualKeys {
    private UsualKeys() {}

    static void install(Parent root) {
        root.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.F2 && isList(event.getTarget())) {
// A list keeps F2 for editing a cell, even if it has none to edit.
root.getScene().getAccelerators().entrySet().stream().filter(shortcut -> shortcut.getKey().match(event)).findFirst().ifPresent(shortcut -> { event.consume(); shortcut.getValue().run(); });
} else if (event.getCode() == KeyCode.DOWN) {
                // With nothing selected, Down would skip the first row, and do nothing where that is the only one.
                selectionOf(event.getTarget()).filter(SelectionModel::isEmpty).ifPresent(rows -> {
                    event.consume();
                    rows.selectFirst();
                });
            }
        });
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
        return target instanceof TreeTableView<?> tree
                ? Optional.ofNullable(tree.getSelectionModel())
                : Optional.empty();
    }
}
