package org.virtloom.ui.shell;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SplitPane;
import javafx.scene.control.ToolBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.activity.ActivityView;
import org.virtloom.ui.fleet.activity.ActivityViewModel;
import org.virtloom.ui.fleet.dashboard.Concern;
import org.virtloom.ui.fleet.dashboard.DashboardView;
import org.virtloom.ui.fleet.dashboard.DashboardViewModel;
import org.virtloom.ui.fleet.dashboard.FleetHealth;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.fleet.jobs.JobDrawerView;
import org.virtloom.ui.fleet.jobs.JobDrawerViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.plans.PlansView;
import org.virtloom.ui.fleet.table.MachineTableView;
import org.virtloom.ui.fleet.table.MachineTableViewModel;
import org.virtloom.ui.fleet.table.TableControls;
import org.virtloom.ui.host.connections.ConnectionDialog;
import org.virtloom.ui.host.connections.DiagnosisDialog;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.host.pages.HostPagesView;
import org.virtloom.ui.host.pages.HostPagesViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.DividerMemory;
import org.virtloom.ui.kit.widgets.FileDrops;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.backups.AllBackupsView;
import org.virtloom.ui.machine.backups.AllBackupsViewModel;
import org.virtloom.ui.machine.backups.BackupPages;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.settings.Preferences;
import org.virtloom.ui.shell.palette.PaletteDialog;
import org.virtloom.ui.shell.palette.PaletteViewModel;
import org.virtloom.ui.shell.palette.ShortcutsDialog;
import org.virtloom.ui.shell.palette.WindowActions;
import org.virtloom.ui.shell.sidebar.SidebarView;
import org.virtloom.ui.shell.sidebar.SidebarViewModel;

/** The manager: hosts on the left, then the machines and their details, and jobs at the bottom. */
public final class MainWindow {
    private static final double SIDEBAR_WIDTH = 220;
    private static final double LEAST_SIDEBAR_WIDTH = 150;
    private final Services services;
    private final Dialogs dialogs;
    private final MachineParts parts;
    private final HostListViewModel hosts;
    private final MachineTableViewModel table;
    private final ShellViewModel shell;
    private final JobDrawerViewModel drawer;
    private final FleetHealth health;
    private final SidebarView sidebar;
    private final HostPagesViewModel pages;
    private final TableControls controls;
    private final MachineTableView tableView;
    private final CsvExport export;
    private final MenuBar menus = new MenuBar();

    public MainWindow(Stage stage, Services services) {
        this.services = services;
        dialogs = new Dialogs(stage);
        parts = new MachineParts(services, dialogs);
        hosts = new HostListViewModel(
                services.fleet(),
                dialogs,
                form -> ConnectionDialog.show(dialogs, form),
                diagnosis -> DiagnosisDialog.show(dialogs, diagnosis));
        table = new MachineTableViewModel(
                services.fleet(),
                hosts.selected(),
                parts.selection,
                services.settings(),
                services.jobs().ui());
        controls = new TableControls(table, dialogs);
        export = new CsvExport(services.jobs(), dialogs::chooseNewFile);
        tableView = new MachineTableView(
                table, this::contextMenu, controls::headingMenu, openByDoubleClick(), parts.creation.delete());
        shell = new ShellViewModel(services.fleet(), hosts);
        drawer = new JobDrawerViewModel(services.jobs(), subject -> true);
        pages = new HostPagesViewModel(hosts, table, services.jobs(), dialogs);
        health = services.health();
        health.readMemoryWhile(Nodes.windowInView(menus));
        sidebar = new SidebarView(
                new SidebarViewModel(hosts, pages, health, table.search().text(), services.settings()),
                () -> new ContextMenu(HostMenu.actions(hosts, maintenance()).toArray(MenuItem[]::new)),
                parts.migration::dropOn);
        services.migrations().onArrival(this::follow);
        parts.tabActions.onDetailsWanted(table.layout()::showDetails);
        parts.creation.onCreated(this::reveal, services.windows()::showMachine);
        stage.setTitle(Messages.get("common.appName"));

        VBox content = new VBox(
                topBar(),
                toolBar(),
                new NoticesView(services.notices()),
                Nodes.growing(body()),
                new JobDrawerView(drawer));
        FileDrops.onto(content, file -> services.notices().runOrExplain(newMachine(Optional.of(file))));
        Themes.setUpWindow(stage, content, "manager", services.settings(), 1280, 800);
        // The manager is only hidden, and keeps what was typed in it. Its dialogs close.
        Menus.guardClosing(stage, () -> Menus.close(stage, services, dialogs, dialogs.unapplied()));
        stage.setOnShown(event -> sidebar.takeFocus());
    }

    public List<String> unapplied() {
        return Stream.concat(parts.unapplied().stream(), dialogs.unapplied().stream())
                .toList();
    }

    public HostListViewModel hosts() {
        return hosts;
    }

    public HostPagesViewModel pages() {
        return pages;
    }

    public MachineTableViewModel table() {
        return table;
    }

    public Command newMachine(Optional<Path> file) {
        return parts.creation.create(hosts.selected(), file);
    }

    public Command deleteMachine() {
        return parts.creation.delete();
    }

    /** Selects a machine, and brings it into sight. */
    public void reveal(MachineViewModel machine) {
        pages.open(HostPage.MACHINES, hosts.selected().getValue().map(shown -> machine.host()));
        table.reveal(machine);
    }

    private Command importConnections() {
        return new Command(
                "import",
                Messages.get("switching.command"),
                new SimpleStringProperty(services.demoOnly() ? Messages.get("switching.inDemo") : ""),
                services.imports()::offerNow);
    }

    private List<Command> maintenance() {
        return parts.migration.maintenance(hosts.changed().changes().map(unused -> hosts.current()));
    }

    private void follow(MachineViewModel left, MachineViewModel arrived) {
        if (table.isWatching(left)) {
            if (hosts.selected().getValue().isPresent()) {
                hosts.select(Optional.of(arrived.host()));
            }
            table.reveal(arrived);
        }
    }

    private Command openOwnWindow() {
        return inOwnWindow(
                "own-window",
                Messages.get("detail.ownWindow"),
                machine -> parts.detail.tab().get());
    }

    private Command openConsole() {
        return inOwnWindow("open-console", Messages.get("shell.console"), machine -> DetailTab.CONSOLE);
    }

    private Command openByDoubleClick() {
        return inOwnWindow(
                "open",
                Messages.get("detail.ownWindow"),
                machine -> machine.domain().state().isActive()
                                && services.settings().preferences().getValue().doubleClick()
                                        == Preferences.DoubleClick.CONSOLE
                        ? DetailTab.CONSOLE
                        : parts.detail.tab().get());
    }

    private Command inOwnWindow(String id, String label, Function<MachineViewModel, DetailTab> tab) {
        return new Command(
                id,
                label,
                parts.selection.changed().changes().map(unused -> parts.selection.obstacle(machine -> "")),
                () -> parts.selection
                        .get()
                        .ifPresent(machine -> services.windows().showMachine(machine, tab.apply(machine))));
    }

    private ToolBar toolBar() {
        ToolBar bar = parts.toolBar();
        bar.getItems().add(0, Controls.explained(newMachine(Optional.empty()), Feather.PLUS));
        MenuButton more = Nodes.named("more-actions", Nodes.unshrinkable(new MenuButton(Messages.get("shell.more"))));
        more.getItems().setAll(MachineMenu.withoutShortcuts(parts.menuItems()));
        more.disableProperty().bind(parts.lifecycle.hasMachine().map(any -> !any));
        bar.getItems().add(bar.getItems().size() - 1, Controls.explained(openConsole(), Feather.MONITOR));
        bar.getItems().addAll(more, Nodes.spacer(), controls.searchBar(tableView::takeFocus));
        table.search()
                .text()
                .subscribe((before, after) -> pages.open(HostPage.MACHINES).run());
        return bar;
    }

    private Region topBar() {
        fillMenus();
        Label notice = Nodes.label(
                services.demoOnly() ? Messages.get("shell.demoOnlyNotice") : Messages.get("shell.demoNotice"));
        Button leave = Controls.button(shell.leaveDemo(), "flat", "small", "accent");
        Nodes.setShown(leave, !services.demoOnly());
        HBox demo = Nodes.styled(NoticesView.banner(Tone.ACCENT, notice, leave), "demo-banner");
        return Nodes.styled(Nodes.row(Nodes.growing(menus), Nodes.shownWhen(shell.inDemo(), demo)), "top-bar");
    }

    private ContextMenu contextMenu() {
        return new ContextMenu(MachineMenu.withoutShortcuts(machineItems()).toArray(MenuItem[]::new));
    }

    private List<MenuItem> machineItems() {
        ObservableValue<Boolean> one = parts.selection.derive(machine -> true, false);
        return MachineMenu.grouped(
                List.of(
                        Controls.shownWhen(one, Controls.menuItem(openConsole(), "Shortcut+Enter")),
                        Controls.shownWhen(one, Controls.menuItem(openOwnWindow(), "Shortcut+O"))),
                parts.menuItems());
    }

    private Region fleetPage(HostPage page, ObservableValue<Boolean> showing) {
        JobsViewModel jobs = services.jobs();
        if (page == HostPage.BACKUPS) {
            return new BackupPages(
                    BackupPages.Page.PLANS,
                    showing,
                    (part, shown, pageSwitch) -> part == BackupPages.Page.PLANS
                            ? new PlansView(services.plans(), dialogs, pageSwitch)
                            : new AllBackupsView(
                                    new AllBackupsViewModel(services.fleet(), jobs, dialogs, parts.restoring(), shown),
                                    pageSwitch));
        }
        return page == HostPage.ACTIVITY
                ? new ActivityView(
                        new ActivityViewModel(services.fleet().activity(), hosts.selected(), export, showing))
                : new DashboardView(
                        new DashboardViewModel(services.fleet(), health, showing, jobs),
                        this::show,
                        this::reveal,
                        host -> pages.open(HostPage.STORAGE, Optional.of(host)));
    }

    private void showPlans() {
        PlansView.show(services.plans(), dialogs);
    }

    private void show(Concern concern) {
        if (concern.topic() == Concern.Topic.PLANS) {
            showPlans();
            return;
        }
        if (concern.topic() == Concern.Topic.ACTIVITY) {
            pages.open(HostPage.ACTIVITY, Optional.of(concern.host()));
            return;
        }
        concern.machine()
                .ifPresentOrElse(
                        this::reveal,
                        () -> pages.open(
                                concern.topic() == Concern.Topic.STORAGE ? HostPage.STORAGE : HostPage.MACHINES,
                                Optional.of(concern.host())));
    }

    private void openPalette() {
        PaletteDialog.show(
                dialogs,
                new PaletteViewModel(
                        WindowActions.of(menus, parts.tabActions.entries()),
                        services.fleet(),
                        machine -> {
                            reveal(machine);
                            tableView.takeFocus();
                        },
                        host -> hosts.select(Optional.of(host))));
    }

    private Region body() {
        Node close = Nodes.shownWhen(
                table.layout().detailsBelow().map(below -> !below),
                Controls.iconButton(table.closeDetails(), Feather.X));
        Node machines = new MachinesPane(
                table, tableView, parts.detailView(Controls.iconButton(openOwnWindow(), Feather.EXTERNAL_LINK), close));
        sidebar.setMinWidth(LEAST_SIDEBAR_WIDTH);
        SplitPane.setResizableWithParent(sidebar, false);
        SplitPane body = new SplitPane(
                sidebar,
                new HostPagesView(
                        pages,
                        dialogs,
                        new BlankView(shell.blank(parts.migration.leaveMaintenance(hosts.selected())), machines),
                        this::fleetPage));
        DividerMemory.keep(body, "sidebar", width -> SIDEBAR_WIDTH);
        body.setMinHeight(250);
        return body;
    }

    private void fillMenus() {
        menus.setUseSystemMenuBar(true);
        menus.getMenus()
                .setAll(
                        Menus.menu(
                                "file-menu",
                                Messages.get("shell.menu.file"),
                                List.of(
                                        Controls.menuItem(hosts.add(), "Shortcut+Shift+N"),
                                        Controls.menuItem(importConnections()),
                                        Controls.menuItem(table.export(export))),
                                List.of(Menus.preferences(services, dialogs)),
                                List.of(Menus.quit(services, dialogs))),
                        Menus.menu(
                                "host-menu",
                                Messages.get("shell.menu.host"),
                                HostMenu.actions(hosts, maintenance()),
                                List.of(Controls.menuItem(Command.always(
                                        "backup-plans", Messages.get("plans.command"), this::showPlans))),
                                HostMenu.pages(pages)),
                        Menus.menu(
                                "machine-menu",
                                Messages.get("shell.menu.machine"),
                                List.of(Controls.menuItem(newMachine(Optional.empty()), "Shortcut+N")),
                                machineItems()),
                        Menus.menu(
                                "view-menu",
                                Messages.get("shell.menu.view"),
                                List.of(
                                        Menus.item(
                                                "palette",
                                                Messages.get("fleet.palette.command"),
                                                "Shortcut+K",
                                                this::openPalette),
                                        Controls.menuItem(controls.find(), "Shortcut+F")),
                                controls.menus(),
                                parts.tabItems(),
                                List.of(
                                        Menus.jobs(drawer),
                                        Controls.checkItem(
                                                services.theme().toggle(),
                                                services.theme().dark()))),
                        Menus.menu(
                                "help-menu",
                                Messages.get("shell.menu.help"),
                                List.of(
                                        Menus.item(
                                                "shortcuts",
                                                Messages.get("fleet.keys.title"),
                                                "F1",
                                                () -> ShortcutsDialog.show(dialogs, menus)),
                                        Controls.menuItem(shell.tryDemo()),
                                        Menus.about(services, dialogs))));
    }
}
