package org.virtloom.ui.shell.palette;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableView;
import javafx.scene.control.ToolBar;
import org.virtloom.ui.shell.palette.PaletteViewModel.Entry;

/** Reads a window's actions from its menus and buttons, so that no list of them can fall behind. */
public final class WindowActions {
    private WindowActions() {}

    /** Those of the menus, and then the buttons in view that no menu has. */
    public static List<Entry> of(MenuBar menus) {
        Map<String, Entry> buttons = new LinkedHashMap<>();
        List<Entry> items = inMenus(menus);
        Set<String> known = items.stream()
                .map(entry -> entry.label().replaceFirst("…| \\(.*", ""))
                .collect(Collectors.toSet());
        // The "Delete" of a tab is not that of a menu.
        inView(menus.getScene().getRoot(), "")
                .filter(entry -> !entry.label().isEmpty())
                .filter(entry -> !entry.place().isEmpty()
                        || !known.contains(entry.label().replace("…", "")))
                .forEach(entry -> buttons.putIfAbsent(entry.place() + entry.label(), entry));
        return Stream.concat(items.stream(), buttons.values().stream()).toList();
    }

    public static List<Entry> inMenus(MenuBar menus) {
        return menus.getMenus().stream()
                .flatMap(menu -> inMenu(menu.getItems(), menu.getText().replace("_", "")))
                .toList();
    }

    private static Stream<Entry> inMenu(List<MenuItem> items, String place) {
        return items.stream()
                .filter(item -> item.isVisible() && item.getText() != null)
                .flatMap(item -> item instanceof Menu menu
                        ? inMenu(menu.getItems(), place + " › " + menu.getText())
                        : Stream.of(new Entry(
                                item.getText(),
                                place,
                                item.getAccelerator() == null
                                        ? ""
                                        : item.getAccelerator().getDisplayText(),
                                !item.isDisable(),
                                item::fire)));
    }

    private static Stream<Entry> inView(Node node, String around) {
        if (!node.isVisible()
                || node.isDisabled()
                || node instanceof MenuBar
                || node instanceof ToolBar
                || node instanceof ListView<?>
                || node instanceof TableView<?>) {
            return Stream.empty();
        }
        String place = placeOf(node, around);
        if (node instanceof MenuButton button) {
            return inMenu(button.getItems(), requireNonNullElse(button.getText(), place));
        }
        if (node instanceof Button button) {
            return Stream.of(new Entry(
                    Stream.of(button.getText(), button.getAccessibleText())
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElse(""),
                    place,
                    "",
                    true,
                    button::fire));
        }
        return node instanceof Parent parent
                ? parent.getChildrenUnmodifiable().stream().flatMap(child -> inView(child, place))
                : Stream.empty();
    }

    private static String placeOf(Node node, String around) {
        if (node instanceof TabPane tabs && !tabs.getSelectionModel().isEmpty()) {
            return tabs.getSelectionModel().getSelectedItem().getText();
        }
        return node.getStyleClass().contains("panel") && node.lookup(".panel-title") instanceof Label title
                ? title.getText()
                : around;
    }
}
