package org.virtloom.ui.shell.palette;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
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
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.shell.palette.PaletteViewModel.Entry;

/** Collects a window's actions from its menus and buttons, so that there is no separate list to keep up to date. */
public final class WindowActions {
    private WindowActions() {}

    /** The menu actions, then {@code ofTabs}, and then the visible buttons that are in neither. */
    public static List<Entry> of(MenuBar menus, List<Entry> ofTabs) {
        Map<String, Entry> byId = new LinkedHashMap<>();
        Stream.of(
                        inMenus(menus).stream(),
                        ofTabs.stream(),
                        inView(menus.getScene().getRoot(), ""))
                .flatMap(Function.identity())
                .filter(entry -> !entry.label().isEmpty())
                .forEach(entry -> byId.putIfAbsent(entry.id(), entry));
        return List.copyOf(byId.values());
    }

    public static List<Entry> inMenus(MenuBar menus) {
        return menus.getMenus().stream()
                .flatMap(menu -> inMenu(menu.getItems(), menu.getText().replace("_", "")))
                .toList();
    }

    private static Stream<Entry> inMenu(List<MenuItem> items, String place) {
        return items.stream()
                .flatMap(item -> item instanceof Menu menu
                        ? inMenu(menu.getItems(), place + " › " + menu.getText())
                        : Controls.commandOf(item)
                                .map(command -> Entry.of(
                                        command,
                                        place,
                                        item.getAccelerator() == null
                                                ? ""
                                                : item.getAccelerator().getDisplayText()))
                                .stream());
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
            String label = Stream.of(button.getText(), button.getAccessibleText())
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse("");
            return Stream.of(new Entry(requireNonNullElse(button.getId(), label), label, place, "", "", button::fire));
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
