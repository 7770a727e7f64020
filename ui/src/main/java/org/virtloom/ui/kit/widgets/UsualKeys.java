package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import java.util.function.Predicate;
import javafx.event.EventTarget;
import javafx.scene.Parent;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.DialogPane;
import javafx.scene.control.ListView;
import javafx.scene.control.SelectionModel;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;

/** Makes keys do what they do in other desktop programs, where JavaFX has ways of its own. */
final class UsualKeys {
    private UsualKeys() {}

    /** With nothing selected, Down would skip the first row, and do nothing where that is the only one. */
    static void inWindow(Parent root) {
        root.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.DOWN) {
                selectionOf(event.getTarget()).filter(SelectionModel::isEmpty).ifPresent(rows -> {
                    event.consume();
                    rows.selectFirst();
                });
            }
        });
    }

    /** A list that has the focus would keep Escape to itself, and a check box would take Enter for a click. */
    static void inDialog(DialogPane pane) {
        inWindow(pane);
        pane.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE
                    && selectionOf(event.getTarget()).isPresent()) {
                press(pane, Button::isCancelButton, event);
            } else if (event.getCode() == KeyCode.ENTER && event.getTarget() instanceof CheckBox) {
                event.consume();
                press(pane, Button::isDefaultButton, event);
            }
        });
    }

    private static void press(DialogPane pane, Predicate<Button> wanted, KeyEvent event) {
        pane.getButtonTypes().stream()
                .map(type -> (Button) pane.lookupButton(type))
                .filter(wanted.and(Button::isVisible))
                .findFirst()
                .ifPresent(button -> {
                    event.consume();
                    button.fire();
                });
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
