package org.virtloom.ui.app;

import javafx.application.Platform;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.power.LifecycleViewModel;
import org.virtloom.ui.shell.Services;
import org.virtloom.ui.shell.tray.DesktopTray;
import org.virtloom.ui.shell.tray.TrayMenu;
import org.virtloom.ui.shell.tray.TrayViewModel;

/** The system tray icon. While it is shown, the program keeps running without windows. */
final class TrayPresence {
    private final Services services;
    private final Prompts prompts;
    private boolean present;

    TrayPresence(Services services) {
        this.services = services;
        prompts = services.windows().managerDialogs();
    }

    boolean isPresent() {
        return present;
    }

    void enter() {
        Services.Windows windows = services.windows();
        Selection selection = new Selection();
        LifecycleViewModel lifecycle =
                new LifecycleViewModel(selection, services.jobs(), services.settings(), prompts, action -> {
                    throw new IllegalStateException("The tray selects one machine at a time");
                });
        TrayMenu menu = new TrayMenu(
                new TrayViewModel(services.fleet()),
                selection,
                lifecycle::command,
                machine -> windows.showMachine(machine, DetailTab.CONSOLE),
                Command.always("manager", Messages.get("shell.showManager"), windows::showManager),
                Command.always(
                        "quit",
                        Messages.get("shell.quit"),
                        () -> services.quitGuard(prompts).attempt(windows::quit)));
        services.jobs().lastFailed().subscribe((before, job) -> {
            if (!windows.isAnyOpen()) {
                windows.showManager();
            }
        });
        DesktopTray.enter(
                () -> Platform.runLater(menu::toggle),
                () -> Platform.runLater(() -> present = true),
                () -> Platform.runLater(() -> {
                    present = false;
                    if (!windows.isAnyOpen()) {
                        windows.showManager();
                    }
                }));
    }
}
