package org.virtloom.tests.window;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Button;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.control.ToolBar;
import javafx.scene.control.TreeTableView;
import org.controlsfx.control.SegmentedButton;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.shell.TabAction;

/** All that the newest window offers, for tests that go everywhere. Call these on the FX thread. */
final class Offered {
    static final String NONSENSE = "-1 / not a name, a number or a path, and long enough to wrap in a message";

    private static final Pattern OPENS_A_DIALOG = Pattern.compile(
            "(?!Export|Charts as|Data as|Save screenshot|A backup on this computer).*…|Edit .*|About.*|Keyboard shortcuts|Force off");

    record Action(String id, String label, boolean inMenuBar, Runnable run) {
        Action {
            label = PseudoLanguage.plain(label);
        }

        boolean opensADialog() {
            return OPENS_A_DIALOG.matcher(label).matches();
        }
    }

    private Offered() {}

    static List<Runnable> innerPages() {
        Stream<Runnable> segments = App.visible(".segmented-button")
                .limit(1)
                .flatMap(group -> ((SegmentedButton) group).getButtons().stream())
                .map(button -> button::fire);
        Stream<Runnable> tabs = App.visible(".tab-pane")
                .filter(pane -> !"tabs".equals(pane.getId()))
                .flatMap(pane -> ((TabPane) pane).getTabs().stream())
                .map(tab -> () -> tab.getTabPane().getSelectionModel().select(tab));
        return Stream.concat(segments, tabs).toList();
    }

    static void selectFirstRows() {
        App.visible(".table-view")
                .map(table -> ((TableView<?>) table).getSelectionModel())
                .filter(rows -> rows != null && rows.isEmpty())
                .forEach(rows -> rows.selectFirst());
        App.visible(".tree-table-view")
                .map(table -> ((TreeTableView<?>) table).getSelectionModel())
                .filter(rows -> rows.isEmpty())
                .forEach(rows -> rows.selectFirst());
    }

    /** {@code words} gets the label of every control, also of those that are disabled. */
    static List<Action> actions(Consumer<String> words) {
        return App.tree(Camera.top())
                .flatMap(node -> {
                    if (node instanceof MenuBar bar) {
                        // Skip items that only lead to a tab's button, since that button is tested on its tab.
                        return inMenu(List.copyOf(bar.getMenus()), true, words)
                                .filter(action -> Stream.of(TabAction.values())
                                        .noneMatch(ofTab -> action.id().equals("menu-" + ofTab.id())));
                    }
                    if (node instanceof MenuButton button && !(node.getParent().getParent() instanceof MenuBar)) {
                        return inMenu(button.getItems(), false, words)
                                .filter(unused -> !Nodes.isInside(node, ToolBar.class::isInstance));
                    }
                    if (node instanceof Button button) {
                        String label = Objects.toString(
                                button.getText() == null || button.getText().isEmpty()
                                        ? button.getAccessibleText()
                                        : button.getText());
                        words.accept(label);
                        boolean inToolBar = Nodes.isInside(node, ToolBar.class::isInstance);
                        return Stream.of(new Action(button.getId(), label, false, button::fire))
                                .filter(unused -> !button.isDisabled() && !inToolBar);
                    }
                    return Stream.empty();
                })
                .toList();
    }

    private static Stream<Action> inMenu(List<MenuItem> items, boolean inMenuBar, Consumer<String> words) {
        return items.stream()
                .filter(item -> item.isVisible() && item.getText() != null)
                .flatMap(item -> {
                    words.accept(item.getText());
                    return item instanceof Menu menu
                            ? inMenu(menu.getItems(), inMenuBar, words)
                            : Stream.of(new Action(item.getId(), item.getText(), inMenuBar, item::fire))
                                    .filter(unused -> !item.isDisable());
                });
    }

    /** The commands of all buttons and menus in a node, also of those that are hidden or disabled. */
    static Stream<Command> commands(Node node) {
        if (node instanceof MenuButton button) {
            return commands(button.getItems());
        }
        return Stream.concat(
                Controls.commandOf(node).stream(),
                node instanceof Parent parent
                        ? parent.getChildrenUnmodifiable().stream().flatMap(Offered::commands)
                        : Stream.empty());
    }

    private static Stream<Command> commands(List<MenuItem> items) {
        return items.stream()
                .flatMap(item ->
                        item instanceof Menu menu ? commands(menu.getItems()) : Controls.commandOf(item).stream());
    }

    /** Gives each text field of the open sheet a long value that none accepts, and says whether it has any. */
    static boolean fillInNonsense() {
        List<TextField> fields = App.tree(Camera.top())
                .filter(TextField.class::isInstance)
                .map(TextField.class::cast)
                .filter(field -> field.isEditable() && !field.isDisabled())
                .toList();
        fields.forEach(field -> field.setText(NONSENSE));
        return !fields.isEmpty();
    }
}
