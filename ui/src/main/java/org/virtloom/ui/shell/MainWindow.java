package org.virtloom.ui.shell;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuBar;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.SplitPane;
import javafx.scene.control.ToolBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.dashboard.Concern;
import org.virtloom.ui.fleet.dashboard.DashboardView;
import org.virtloom.ui.fleet.dashboard.DashboardViewModel;
import org.virtloom.ui.fleet.dashboard.EventsView;
import org.virtloom.ui.fleet.dashboard.EventsViewModel;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.fleet.jobs.JobDrawerView;
import org.virtloom.ui.fleet.jobs.JobDrawerViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.table.MachineTableView;
import org.virtloom.ui.fleet.table.MachineTableViewModel;
import org.virtloom.ui.fleet.table.TableControls;
import org.virtloom.ui.host.connections.ConnectionDialog;
import org.virtloom.ui.host.connections.DiagnosisDialog;
import org.virtloom.ui.host.connections.HostListView;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.host.pages.HostPageList;
import org.virtloom.ui.host.pages.HostPagesView;
import org.virtloom.ui.host.pages.HostPagesViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.shell.palette.PaletteDialog;
import org.virtloom.ui.shell.palette.PaletteViewModel;
import org.virtloom.ui.shell.palette.ShortcutsDialog;
import org.virtloom.ui.shell.palette.WindowActions;

/** The manager: hosts on the left, machines above their details, jobs at the foot. */
public final class MainWindow {
    private final Services services;
    private final Dialogs dialogs;
    private final MachineParts parts;
    private final HostListViewModel hosts;
    private final MachineTableViewModel table;
    private final ShellViewModel shell;
    private final JobDrawerViewModel drawer;
    private final HostListView sidebar;
    private final HostPagesViewModel pages;
    private final TableControls controls;
    private final MachineTableView tableView;
    private final CsvExport export;
    private final MenuBar menus = new MenuBar();

    public MainWindow(Stage stage, Services services) {
        this.services = services;
        dialogs = new Dialogs(stage, services.settings());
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
        tableView = new MachineTableView(table, this::contextMenu, openOwnWindow());
        shell = new ShellViewModel(services.fleet(), hosts);
        drawer = new JobDrawerViewModel(services.jobs(), subject -> true);
        sidebar = new HostListView(hosts, evacuate(), parts.migration::dropOn);
        pages = new HostPagesViewModel(hosts, parts.selection, services.jobs(), dialogs);
        services.migrations().onArrival(this::follow);
        parts.creation.onCreated(this::reveal);
        stage.setTitle(Messages.get("common.appName"));

        Themes.furnish(
                stage,
                new VBox(
                        topBar(),
                        toolBar(),
                        new NoticesView(services.notices()),
                        Nodes.growing(body()),
                        new JobDrawerView(drawer)),
                "manager",
                services.settings(),
                1280,
                800);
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

    public Command newMachine() {
        return parts.creation.create(hosts.selected());
    }

    public Command deleteMachine() {
        return parts.creation.delete();
    }

    /** Selects a machine, and brings it into sight. */
    public void reveal(MachineViewModel machine) {
        pages.open(HostPage.MACHINES).run();
        hosts.select(hosts.selected().getValue().map(shown -> machine.host()));
        table.reveal(machine);
    }

    private Command importConnections() {
        return new Command(
                "import",
                Messages.get("switching.command"),
                new SimpleStringProperty(services.demoOnly() ? Messages.get("switching.inDemo") : ""),
                services.imports()::offerNow);
    }

    private Command evacuate() {
        return parts.migration.evacuate(hosts.selected());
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
        return new Command(
                "own-window",
                Messages.get("detail.ownWindow"),
                parts.selection.derive(machine -> "", Messages.get("machines.obstacle.none")),
                () -> parts.selection
                        .get()
                        .ifPresent(machine -> services.windows()
                                .showMachine(machine, parts.detail.tab().get())));
    }

    private ToolBar toolBar() {
        ToolBar bar = parts.toolBar();
        bar.getItems().add(0, Controls.explained(newMachine(), Feather.PLUS));
        bar.getItems().addAll(Nodes.spacer(), controls.searchBar(tableView::takeFocus));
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
        ContextMenu menu = new ContextMenu(Controls.menuItem(openOwnWindow()), new SeparatorMenuItem());
        menu.getItems().addAll(parts.menuItems());
        return menu;
    }

    private Region fleetPage(HostPage page, ObservableValue<Boolean> showing) {
        JobsViewModel jobs = services.jobs();
        return page == HostPage.EVENTS
                ? new EventsView(new EventsViewModel(services.fleet(), hosts.selected(), export, showing, jobs))
                : new DashboardView(
                        new DashboardViewModel(services.fleet(), services.blockJobs(), showing, jobs),
                        this::show,
                        this::reveal);
    }

    private void show(Concern concern) {
        concern.machine().ifPresentOrElse(this::reveal, () -> {
            hosts.select(Optional.of(concern.host()));
            pages.open(concern.aboutStorage() ? HostPage.STORAGE : HostPage.MACHINES)
                    .run();
        });
    }

    private void openPalette() {
        PaletteDialog.show(
                dialogs,
                new PaletteViewModel(
                        WindowActions.of(menus),
                        services.fleet(),
                        machine -> {
                            reveal(machine);
                            tableView.takeFocus();
                        },
                        host -> hosts.select(Optional.of(host))));
    }

    private Region body() {
        Node details = parts.detailView(Controls.iconButton(openOwnWindow(), Feather.EXTERNAL_LINK));
        SplitPane machines = new SplitPane();
        machines.setOrientation(Orientation.VERTICAL);
        table.layout()
                .showsDetails()
                .subscribe(
                        shown -> machines.getItems().setAll(shown ? List.of(tableView, details) : List.of(tableView)));
        Nodes.keepDividerAt(machines, 0.32);

        VBox left = new VBox(Nodes.growing(sidebar), new HostPageList(pages));
        left.setMinWidth(180);
        SplitPane.setResizableWithParent(left, false);
        SplitPane body = new SplitPane(
                left, new HostPagesView(pages, dialogs, new BlankView(shell.blank(), machines), this::fleetPage));
        body.setDividerPositions(0.19);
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
                                HostListView.menuItems(hosts, evacuate()),
                                HostPageList.menuItems(pages)),
                        Menus.menu(
                                "machine-menu",
                                Messages.get("shell.menu.machine"),
                                List.of(
                                        Controls.menuItem(newMachine(), "Shortcut+N"),
                                        Controls.menuItem(openOwnWindow(), "Shortcut+O")),
                                parts.menuItems()),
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
