package org.virtloom.ui.shell.tray;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.geometry.Point2D;
import javafx.scene.Scene;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.layout.Region;
import javafx.scene.robot.Robot;
import javafx.stage.Stage;
import javafx.stage.StageStyle;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Themes;

/**
 * The tray's menu of hosts and machines. It is drawn by JavaFX, so that it has the theme and the commands of the
 * windows.
 */
public final class TrayMenu {
    private static final List<LifecycleAction> ACTIONS = List.of(
            LifecycleAction.START,
            LifecycleAction.PAUSE,
            LifecycleAction.RESUME,
            LifecycleAction.SHUT_DOWN,
            LifecycleAction.REBOOT,
            LifecycleAction.FORCE_OFF,
            LifecycleAction.SAVE);

    private final TrayViewModel model;
    private final Selection selection;
    private final Function<LifecycleAction, Command> commands;
    private final Consumer<MachineViewModel> open;
    private final Command manager;
    private final Command quit;
    // A menu needs an owner window.
    private final Stage anchor = new Stage(StageStyle.UNDECORATED);
    private final ContextMenu menu = new ContextMenu();

    /** The commands act on the selection, which follows the submenu that is open. */
    public TrayMenu(
            TrayViewModel model,
            Selection selection,
            Function<LifecycleAction, Command> commands,
            Consumer<MachineViewModel> open,
            Command manager,
            Command quit) {
        this.model = model;
        this.selection = selection;
        this.commands = commands;
        this.open = open;
        this.manager = manager;
        this.quit = quit;
        Scene scene = new Scene(new Region(), 1, 1);
        Themes.style(scene);
        anchor.setScene(scene);
        anchor.setAlwaysOnTop(true);
        menu.setOnHidden(event -> Platform.runLater(() -> {
            if (!menu.isShowing()) {
                anchor.hide();
                selection.set(null);
            }
        }));
    }

    /** Opens it at the pointer, or closes it. */
    public void toggle() {
        if (menu.isShowing()) {
            menu.hide();
            return;
        }
        menu.getItems().setAll(model.hosts().stream().map(this::hostMenu).toList());
        if (menu.getItems().isEmpty()) {
            menu.getItems().add(remark(Messages.get("tray.noHosts")));
        }
        menu.getItems().addAll(new SeparatorMenuItem(), Controls.menuItem(manager), Controls.menuItem(quit));
        Point2D pointer = new Robot().getMousePosition();
        anchor.setX(pointer.getX());
        anchor.setY(pointer.getY());
        anchor.show();
        anchor.requestFocus();
        menu.show(anchor, pointer.getX(), pointer.getY());
    }

    private Menu hostMenu(HostViewModel host) {
        Menu hostMenu = submenu(host.name());
        if (!host.is(ConnectionState.CONNECTED)) {
            hostMenu.getItems().add(Controls.menuItem(model.connect(host)));
            return hostMenu;
        }
        model.listed(host).forEach(machine -> hostMenu.getItems().add(machineMenu(machine)));
        int more = host.machines().size() - hostMenu.getItems().size();
        if (more > 0) {
            hostMenu.getItems()
                    .add(Controls.menuItem(Command.always("more", Messages.get("tray.more", more), manager::run)));
        } else if (host.machines().isEmpty()) {
            hostMenu.getItems().add(remark(Messages.get("shell.noMachines")));
        }
        return hostMenu;
    }

    private Menu machineMenu(MachineViewModel machine) {
        Menu machineMenu = submenu(model.label(machine));
        MenuItem show =
                Controls.menuItem(Command.always("open", Messages.get("tray.open"), () -> open.accept(machine)));
        machineMenu.getItems().add(show);
        machineMenu.setOnShowing(event -> {
            selection.set(machine);
            machineMenu.getItems().setAll(show, new SeparatorMenuItem());
            ACTIONS.stream()
                    .map(commands)
                    .filter(command -> command.obstacle().getValue().isEmpty())
                    .forEach(command -> machineMenu
                            .getItems()
                            .add(Controls.menuItem(Command.always(command.id(), command.label(), command::run))));
        });
        return machineMenu;
    }

    private static Menu submenu(String title) {
        Menu submenu = new Menu(title);
        submenu.setMnemonicParsing(false);
        return submenu;
    }

    private static MenuItem remark(String text) {
        MenuItem item = new MenuItem(text);
        item.setDisable(true);
        return item;
    }
}
