package org.virtloom.ui.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.host.pages.HostPagesViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.settings.SavedConnection;

/** What can be done with a host, for the menu bar and the sidebar alike. */
final class HostMenu {
    private HostMenu() {}

    static List<MenuItem> actions(HostListViewModel model, List<Command> maintenance) {
        List<MenuItem> items = new ArrayList<>();
        Stream.concat(Stream.of(model.connect(), model.disconnect(), model.diagnose()), maintenance.stream())
                .forEach(command -> items.add(Controls.menuItem(command)));
        items.addAll(List.of(
                new SeparatorMenuItem(),
                Controls.checkItem(model.toggleAutoConnect(), model.isMarked(SavedConnection::autoConnect)),
                Controls.checkItem(model.toggleReadOnly(), model.isMarked(SavedConnection::readOnly)),
                new SeparatorMenuItem(),
                Controls.menuItem(model.edit()),
                Controls.menuItem(model.remove())));
        return items;
    }

    /** The first ten pages get the ten digits as shortcuts. */
    static List<MenuItem> pages(HostPagesViewModel model) {
        List<MenuItem> items = new ArrayList<>();
        for (HostPage page : HostPage.values()) {
            int number = items.size() + 1;
            items.add(
                    number <= 10
                            ? Controls.menuItem(model.open(page), "Alt+" + number % 10)
                            : Controls.menuItem(model.open(page)));
        }
        return items;
    }
}
