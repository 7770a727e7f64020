package org.virtloom.ui.shell;

import java.util.ArrayList;
import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import org.virtloom.ui.kit.widgets.Controls;

/** Puts together the menus whose items come and go with the selection. */
final class MachineMenu {
    private MachineMenu() {}

    /** A separator is shown between two groups only while both have a visible item. */
    @SafeVarargs
    static List<MenuItem> grouped(List<MenuItem>... groups) {
        List<MenuItem> items = new ArrayList<>();
        for (List<MenuItem> group : groups) {
            if (!items.isEmpty()) {
                items.add(Controls.shownWhen(
                        anyVisible(List.copyOf(items)).and(anyVisible(group)), new SeparatorMenuItem()));
            }
            items.addAll(group);
        }
        return items;
    }

    /** For a second menu with the same items, since a window has each shortcut only once. */
    static List<MenuItem> withoutShortcuts(List<MenuItem> items) {
        items.forEach(item -> item.setAccelerator(null));
        return items;
    }

    private static BooleanBinding anyVisible(List<MenuItem> items) {
        return Bindings.createBooleanBinding(
                () -> items.stream().filter(MenuItem::isVisible).count() > 0,
                items.stream().map(MenuItem::visibleProperty).toArray(javafx.beans.Observable[]::new));
    }
}
