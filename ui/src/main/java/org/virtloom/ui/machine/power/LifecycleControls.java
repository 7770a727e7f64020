package org.virtloom.ui.machine.power;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.guest.AgentAction;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.machine.guest.GuestViewModel;

/** The lifecycle's buttons and menu items, which the main window and a machine's own window share. */
public final class LifecycleControls {
    private LifecycleControls() {}

    public static List<Node> buttons(LifecycleViewModel model) {
        MenuButton more = Nodes.named("more-power", Nodes.styled(new MenuButton(), "right-pill", "arrow-only"));
        more.setAccessibleText(Messages.get("lifecycle.more"));
        more.setMaxHeight(Double.MAX_VALUE);
        more.getItems().addAll(powerItems(model));
        more.disableProperty().bind(model.hasMachine().map(any -> !any));
        return List.of(
                Controls.explained(model.command(LifecycleAction.START), Feather.PLAY),
                Nodes.shownWhen(
                        model.isPaused().map(paused -> !paused),
                        Controls.explained(model.command(LifecycleAction.PAUSE), Feather.PAUSE)),
                Nodes.shownWhen(
                        model.isPaused(),
                        Controls.explained(model.command(LifecycleAction.RESUME), Feather.SKIP_FORWARD)),
                new HBox(
                        Controls.explained(model.command(LifecycleAction.SHUT_DOWN), Feather.POWER, "left-pill"),
                        more));
    }

    public static List<MenuItem> menuItems(LifecycleViewModel model) {
        List<MenuItem> items =
                new ArrayList<>(items(model, LifecycleAction.START, LifecycleAction.PAUSE, LifecycleAction.RESUME));
        items.add(new SeparatorMenuItem());
        items.addAll(items(model, LifecycleAction.SHUT_DOWN));
        items.addAll(powerItems(model));
        items.add(new SeparatorMenuItem());
        items.add(submenu("guest", Messages.get("lifecycle.menu.guest"), guestItems(model)));
        items.add(submenu(
                "state-file",
                Messages.get("lifecycle.menu.stateFile"),
                items(model.saveToFile(), model.restoreFromFile())));
        items.add(submenu(
                "diagnostics",
                Messages.get("lifecycle.menu.diagnostics"),
                items(model.dumpCore(), model.command(LifecycleAction.INJECT_NMI))));
        items.add(new SeparatorMenuItem());
        items.add(Controls.checkItem(model.toggleAutostart(), model.autostarts()));
        return items;
    }

    private static List<MenuItem> guestItems(LifecycleViewModel model) {
        GuestViewModel guest = model.guest();
        List<MenuItem> items = new ArrayList<>(
                items(model, LifecycleAction.SUSPEND_TO_MEMORY, LifecycleAction.SUSPEND_TO_DISK, LifecycleAction.WAKE));
        items.add(new SeparatorMenuItem());
        items.addAll(items(
                guest.command(AgentAction.TRIM), guest.command(AgentAction.FREEZE), guest.command(AgentAction.THAW)));
        items.add(new SeparatorMenuItem());
        items.addAll(items(guest.command(AgentAction.SYNC_CLOCK), guest.setPassword()));
        return items;
    }

    private static Menu submenu(String id, String title, List<MenuItem> items) {
        Menu menu = new Menu(title);
        menu.setId("menu-" + id);
        menu.getItems().addAll(items);
        return menu;
    }

    private static List<MenuItem> powerItems(LifecycleViewModel model) {
        List<MenuItem> items =
                new ArrayList<>(items(model, LifecycleAction.REBOOT, LifecycleAction.RESET, LifecycleAction.FORCE_OFF));
        items.add(1, Controls.menuItem(model.shutDownAndStart()));
        items.add(new SeparatorMenuItem());
        items.addAll(items(model, LifecycleAction.SAVE, LifecycleAction.DISCARD_SAVED_STATE));
        return items;
    }

    private static List<MenuItem> items(LifecycleViewModel model, LifecycleAction... actions) {
        return Stream.of(actions).map(model::command).map(Controls::menuItem).toList();
    }

    private static List<MenuItem> items(Command... commands) {
        return Stream.of(commands).map(Controls::menuItem).toList();
    }
}
