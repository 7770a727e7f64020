package org.virtloom.ui.machine.power;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.input.KeyCombination;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.guest.AgentAction;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.machine.guest.GuestViewModel;

/** The lifecycle's buttons and menu items, which the main window and a machine's own window share. */
public final class LifecycleControls {
    private static final Map<LifecycleAction, String> SHORTCUTS = Map.of(
            LifecycleAction.START,
            "Shortcut+B",
            LifecycleAction.PAUSE,
            "Shortcut+P",
            LifecycleAction.RESUME,
            "Shortcut+Shift+P",
            LifecycleAction.SHUT_DOWN,
            "Shortcut+E",
            LifecycleAction.FORCE_OFF,
            "Shortcut+Shift+E");

    private LifecycleControls() {}

    public static List<Node> buttons(LifecycleViewModel model) {
        MenuButton more = Nodes.named("more-power", Nodes.styled(new MenuButton(), "right-pill", "arrow-only"));
        more.setAccessibleText(Messages.get("lifecycle.more"));
        more.setMaxHeight(Double.MAX_VALUE);
        Stream.of(
                        LifecycleAction.REBOOT,
                        LifecycleAction.RESET,
                        LifecycleAction.FORCE_OFF,
                        LifecycleAction.SAVE,
                        LifecycleAction.DISCARD_SAVED_STATE)
                .forEach(action -> more.getItems()
                        .add(Controls.shownWhen(model.suits(action), Controls.menuItem(model.command(action)))));
        more.getItems().add(1, Controls.menuItem(model.shutDownAndStart()));
        more.disableProperty().bind(model.hasMachine().map(any -> !any));
        Node pause = Controls.explained(model.command(LifecycleAction.PAUSE), Feather.PAUSE);
        Node resume = Controls.explained(model.command(LifecycleAction.RESUME), Feather.SKIP_FORWARD);
        Node wake = Controls.explained(model.command(LifecycleAction.WAKE), Feather.SUN);
        resume.visibleProperty().bind(model.isPaused());
        wake.visibleProperty().bind(model.applies(LifecycleAction.WAKE));
        pause.visibleProperty()
                .bind(resume.visibleProperty().or(wake.visibleProperty()).not());
        // These three share one position, so that the buttons beside them do not move.
        return List.of(
                Controls.explained(model.command(LifecycleAction.START), Feather.PLAY),
                Nodes.styled(new StackPane(pause, resume, wake), "either"),
                new HBox(
                        Controls.explained(model.command(LifecycleAction.SHUT_DOWN), Feather.POWER, "left-pill"),
                        more));
    }

    /** Those that the machine's state rules out are hidden. */
    public static List<MenuItem> powerItems(LifecycleViewModel model) {
        List<MenuItem> items = new ArrayList<>(items(
                model,
                LifecycleAction.START,
                LifecycleAction.PAUSE,
                LifecycleAction.RESUME,
                LifecycleAction.WAKE,
                LifecycleAction.SHUT_DOWN,
                LifecycleAction.REBOOT));
        items.add(Controls.shownWhen(model.isActive(), Controls.menuItem(model.shutDownAndStart())));
        items.addAll(items(
                model,
                LifecycleAction.RESET,
                LifecycleAction.FORCE_OFF,
                LifecycleAction.SAVE,
                LifecycleAction.DISCARD_SAVED_STATE));
        return items;
    }

    public static List<MenuItem> rarerItems(LifecycleViewModel model) {
        GuestViewModel guest = model.guest();
        List<MenuItem> agent = new ArrayList<>(items(
                model,
                LifecycleAction.SHUT_DOWN_BY_AGENT,
                LifecycleAction.SHUT_DOWN_BY_ACPI,
                LifecycleAction.SUSPEND_TO_MEMORY,
                LifecycleAction.SUSPEND_TO_DISK));
        agent.addAll(items(
                guest.command(AgentAction.TRIM),
                guest.command(AgentAction.FREEZE),
                guest.command(AgentAction.THAW),
                guest.command(AgentAction.SYNC_CLOCK),
                guest.setPassword(),
                guest.sshKeys()));
        return List.of(
                Controls.shownWhen(
                        model.applies(LifecycleAction.START_PAUSED),
                        submenu(
                                "other-starts",
                                Messages.get("lifecycle.menu.start"),
                                items(model, LifecycleAction.START_PAUSED, LifecycleAction.START_WITH_NEW_VARIABLES))),
                Controls.shownWhen(
                        model.isActiveWith(GuestKind.Feature.AGENT),
                        submenu("guest", Messages.get("lifecycle.menu.guest"), agent)),
                Controls.shownWhen(
                        model.has(GuestKind.Feature.KERNEL),
                        submenu(
                                "state-file",
                                Messages.get("lifecycle.menu.stateFile"),
                                items(model.saveToFile(), model.restoreFromFile()))),
                Controls.shownWhen(
                        model.isActiveWith(GuestKind.Feature.KERNEL),
                        submenu(
                                "diagnostics",
                                Messages.get("lifecycle.menu.diagnostics"),
                                items(model.dumpCore(), model.command(LifecycleAction.INJECT_NMI)))),
                Controls.shownWhen(
                        model.hasOneMachine(), Controls.checkItem(model.toggleAutostart(), model.autostarts())));
    }

    private static Menu submenu(String id, String title, List<MenuItem> items) {
        Menu menu = new Menu(title);
        menu.setId("menu-" + id);
        menu.getItems().addAll(items);
        return menu;
    }

    private static List<MenuItem> items(LifecycleViewModel model, LifecycleAction... actions) {
        return Stream.of(actions)
                .map(action -> {
                    MenuItem item = Controls.menuItem(model.command(action));
                    Optional.ofNullable(SHORTCUTS.get(action))
                            .map(KeyCombination::valueOf)
                            .ifPresent(item::setAccelerator);
                    return Controls.shownWhen(model.applies(action), item);
                })
                .toList();
    }

    private static List<MenuItem> items(Command... commands) {
        return Stream.of(commands).map(Controls::menuItem).toList();
    }
}
