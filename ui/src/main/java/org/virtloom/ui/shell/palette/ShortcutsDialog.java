package org.virtloom.ui.shell.palette;

import java.util.LinkedHashMap;
import java.util.Map;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.MenuBar;
import javafx.scene.input.KeyCombination;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;

/** All of a window's shortcuts, at one glance. */
public final class ShortcutsDialog {
    private static final int COLUMN_WIDTH = 240;
    private static final int COLUMN_HEIGHT = 430;

    private ShortcutsDialog() {}

    public static void show(Dialogs dialogs, MenuBar menus) {
        Map<String, VBox> groups = new LinkedHashMap<>();
        WindowActions.inMenus(menus).stream()
                .filter(entry -> !entry.keys().isEmpty())
                .forEach(entry -> add(groups, entry.place(), entry.label().replace("…", ""), entry.keys()));
        add(
                groups,
                Messages.get("fleet.keys.table"),
                Messages.get("fleet.keys.all"),
                KeyCombination.valueOf("Shortcut+A").getDisplayText());
        add(
                groups,
                Messages.get("fleet.keys.table"),
                Messages.get("fleet.keys.open"),
                Messages.get("fleet.keys.enterKey"));
        add(
                groups,
                Messages.get("fleet.keys.table"),
                Messages.get("fleet.keys.menu"),
                KeyCombination.valueOf("Shift+F10").getDisplayText());
        add(
                groups,
                Messages.get("fleet.keys.table"),
                Messages.get("fleet.closeDetails"),
                Messages.get("fleet.keys.escapeKey"));
        add(
                groups,
                Messages.get("fleet.keys.table"),
                Messages.get("fleet.keys.delete"),
                Messages.get("fleet.keys.deleteKey"));
        FlowPane columns = Nodes.named(
                "shortcuts",
                new FlowPane(Orientation.VERTICAL, 28, 14, groups.values().toArray(Node[]::new)));
        columns.setPrefWrapLength(COLUMN_HEIGHT);
        dialogs.inform(Messages.get("fleet.keys.title"), new StackPane(new javafx.scene.Group(columns)));
    }

    private static void add(Map<String, VBox> groups, String title, String action, String keys) {
        VBox group = groups.computeIfAbsent(title, unused -> new VBox(4, Nodes.label(title, "panel-title")));
        group.setMinWidth(COLUMN_WIDTH);
        group.getChildren()
                .add(Nodes.row(Nodes.label(action), Nodes.spacer(), Nodes.unshrinkable(Nodes.label(keys, "chip"))));
    }
}
