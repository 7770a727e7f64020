package org.virtloom.ui.shell;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ToolBar;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.activity.ActivityCommands;
import org.virtloom.ui.fleet.bulk.BulkCommands;
import org.virtloom.ui.host.storage.VolumePickerDialog;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.machine.backups.BackupPages;
import org.virtloom.ui.machine.backups.BackupsView;
import org.virtloom.ui.machine.backups.BackupsViewModel;
import org.virtloom.ui.machine.backups.CheckpointsView;
import org.virtloom.ui.machine.backups.CheckpointsViewModel;
import org.virtloom.ui.machine.blockjobs.BlockJobsView;
import org.virtloom.ui.machine.blockjobs.BlockJobsViewModel;
import org.virtloom.ui.machine.blockjobs.DiskMover;
import org.virtloom.ui.machine.blockjobs.PlanDialog;
import org.virtloom.ui.machine.console.ConsoleView;
import org.virtloom.ui.machine.console.ConsoleViewModel;
import org.virtloom.ui.machine.console.ThumbnailCard;
import org.virtloom.ui.machine.console.ThumbnailViewModel;
import org.virtloom.ui.machine.console.WindowFit;
import org.virtloom.ui.machine.creation.CreationCommands;
import org.virtloom.ui.machine.detail.BannersViewModel;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.detail.DetailView;
import org.virtloom.ui.machine.detail.DetailViewModel;
import org.virtloom.ui.machine.detail.HeadingFacts;
import org.virtloom.ui.machine.devices.DeviceTableView;
import org.virtloom.ui.machine.devices.DeviceTableViewModel;
import org.virtloom.ui.machine.disks.DisksViewModel;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.EditDialog;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.export.ExportCommands;
import org.virtloom.ui.machine.hardware.HardwareTabViewModel;
import org.virtloom.ui.machine.hardware.HardwareView;
import org.virtloom.ui.machine.interfaces.InterfacesViewModel;
import org.virtloom.ui.machine.migration.MigrationCommands;
import org.virtloom.ui.machine.overview.OverviewView;
import org.virtloom.ui.machine.overview.OverviewViewModel;
import org.virtloom.ui.machine.overview.Rename;
import org.virtloom.ui.machine.overview.SshOpener;
import org.virtloom.ui.machine.performance.PerformanceView;
import org.virtloom.ui.machine.performance.PerformanceViewModel;
import org.virtloom.ui.machine.power.LifecycleControls;
import org.virtloom.ui.machine.power.LifecycleViewModel;
import org.virtloom.ui.machine.restore.RestoreCommands;
import org.virtloom.ui.machine.snapshots.SnapshotsView;
import org.virtloom.ui.machine.snapshots.SnapshotsViewModel;
import org.virtloom.ui.machine.xml.XmlView;
import org.virtloom.ui.machine.xml.XmlViewModel;

/** The parts of a window that are about its selected machine, put together once for both kinds of window. */
final class MachineParts {
    final Selection selection = new Selection();
    final DetailViewModel detail;
    final LifecycleViewModel lifecycle;
    final MigrationCommands migration;
    final CreationCommands creation;
    final TabActions tabActions;

    private final Services services;
    private final Dialogs dialogs;
    private final Editor editor;
    private final BulkCommands bulk;
    private final BannersViewModel banners;
    private Optional<XmlViewModel> xml = Optional.empty();

    MachineParts(Services services, Dialogs dialogs) {
        this.services = services;
        this.dialogs = dialogs;
        migration = new MigrationCommands(services.migrations(), dialogs, selection);
        creation = new CreationCommands(services.fleet(), services.jobs(), dialogs, selection, services.settings());
        editor = new Editor(
                new ConfigViewModel(selection, services.jobs().ui()),
                services.jobs(),
                services.notices(),
                form -> EditDialog.show(dialogs, form));
        bulk = new BulkCommands(selection, services.jobs(), dialogs, services.settings());
        lifecycle = new LifecycleViewModel(selection, services.jobs(), services.settings(), dialogs, bulk::lifecycle);
        detail = new DetailViewModel(
                selection,
                new HeadingFacts(editor, lifecycle.guest()),
                Stream.concat(Stream.of(bulk.tag()), forManyOnly()).toArray(Command[]::new));
        banners = new BannersViewModel(editor, lifecycle, dialogs, detail.tab());
        tabActions = new TabActions(detail, services.notices());
    }

    DetailView detailView(Node... actions) {
        return detailView(this::buildTab, actions);
    }

    /** For a machine's own window, which the console sizes. */
    DetailView detailView(WindowFit fit) {
        return detailView((tab, showing) -> {
            Node content = buildTab(tab, showing);
            if (content instanceof ConsoleView console) {
                console.drive(fit);
            }
            return content;
        });
    }

    private DetailView detailView(DetailView.TabFactory tabs, Node... actions) {
        return new DetailView(detail, banners, tabs, lifecycle.command(LifecycleAction.RESUME), actions);
    }

    ToolBar toolBar() {
        ToolBar bar = new ToolBar(LifecycleControls.buttons(lifecycle).toArray(Node[]::new));
        bar.getItems()
                .add(Controls.explained(
                        selection.needing(GuestKind.Feature.KERNEL, migration.migrate()), Feather.SEND));
        return bar;
    }

    /** All that can be done with the machine, for a menu. */
    List<MenuItem> menuItems() {
        ObservableValue<Boolean> one = lifecycle.hasOneMachine();
        ObservableValue<Boolean> any = lifecycle.hasMachine();
        ObservableValue<Boolean> many =
                selection.changed().changes().map(unused -> selection.all().size() > 1);
        return MachineMenu.grouped(
                LifecycleControls.powerItems(lifecycle),
                List.of(
                        item(one, GuestKind.Feature.DISK_HISTORY, tabActions.command(TabAction.TAKE_SNAPSHOT)),
                        item(one, GuestKind.Feature.DISK_HISTORY, tabActions.command(TabAction.BACK_UP)),
                        item(any, GuestKind.Feature.KERNEL, migration.migrate()),
                        // The clone of a container would share its folders.
                        item(one, GuestKind.Feature.DISKS, creation.cloneMachine()),
                        item(
                                one,
                                GuestKind.Feature.DISKS,
                                new ExportCommands(services.jobs(), dialogs, selection).export())),
                forManyOnly()
                        .map(command -> Controls.shownWhen(many, Controls.menuItem(command)))
                        .toList(),
                LifecycleControls.rarerItems(lifecycle),
                List.of(
                        Controls.shownWhen(
                                one,
                                Controls.menuItem(ActivityCommands.ofMachine(selection, services.jobs(), dialogs))),
                        Controls.shownWhen(one, Controls.menuItem(Rename.command(editor), "F2")),
                        Controls.shownWhen(any, Controls.menuItem(bulk.tag())),
                        Controls.shownWhen(one, Controls.menuItem(creation.delete())),
                        Controls.shownWhen(any.map(some -> !some), selectFirst())));
    }

    /** An item that is left out for a kind of guest that lacks a feature. */
    private MenuItem item(ObservableValue<Boolean> shown, GuestKind.Feature feature, Command command) {
        return Controls.shownWhen(
                shown.flatMap(selected -> selection.has(feature).map(has -> selected && has)),
                Controls.menuItem(selection.needing(feature, command)));
    }

    private static MenuItem selectFirst() {
        MenuItem hint = new MenuItem(Messages.get("shell.selectFirst"));
        hint.setDisable(true);
        return hint;
    }

    List<MenuItem> tabItems() {
        return Stream.of(DetailTab.values())
                .map(tab -> {
                    ObservableValue<String> obstacle = selection
                            .changed()
                            .changes()
                            .map(unused -> tab.suits(selection.kind())
                                    ? ""
                                    : selection.kind().obstacle().toString());
                    Command show = new Command(
                            "show-" + tab.word(),
                            Messages.of("detail.tab", tab),
                            obstacle,
                            () -> detail.tab().set(tab));
                    return Controls.shownWhen(
                            obstacle.map(String::isEmpty),
                            Controls.menuItem(show, "Shortcut+" + (tab.position() + 1) % 10));
                })
                .toList();
    }

    List<String> unapplied() {
        return xml.map(XmlViewModel::unappliedWarnings).orElse(List.of());
    }

    void dispose() {
        selection.set(null);
        lifecycle.dispose();
        banners.dispose();
    }

    private Stream<Command> forManyOnly() {
        return Stream.of(
                bulk.inOrder(true),
                bulk.inOrder(false),
                bulk.snapshot(),
                bulk.backUp(),
                bulk.lifecycle(LifecycleAction.ENABLE_AUTOSTART),
                bulk.lifecycle(LifecycleAction.DISABLE_AUTOSTART));
    }

    private Node buildTab(DetailTab tab, ObservableValue<Boolean> showing) {
        return tabActions.note(tab, tabContent(tab, showing));
    }

    private Node tabContent(DetailTab tab, ObservableValue<Boolean> showing) {
        return switch (tab) {
            case OVERVIEW ->
                new OverviewView(
                        new OverviewViewModel(
                                editor,
                                lifecycle.guest(),
                                new SshOpener(dialogs, services.notices(), Controls::copy),
                                detail.tab()::set),
                        lifecycle,
                        new ThumbnailCard(new ThumbnailViewModel(
                                editor, () -> detail.tab().set(DetailTab.CONSOLE))));
            case CONSOLE ->
                new ConsoleView(new ConsoleViewModel(editor, lifecycle, dialogs, services.settings(), showing));

            case DISKS ->
                new DeviceTableView(
                        "disks",
                        disks(new DeviceTableViewModel(editor, device -> device.kind() == DeviceKind.DISK), showing));
            case INTERFACES -> new DeviceTableView("interfaces", new InterfacesViewModel(editor, showing));
            case HARDWARE ->
                new HardwareView(new HardwareTabViewModel(
                        editor, table -> disks(table, showing), dialogs, Controls::copy, showing));
            case BLOCK_JOBS ->
                new BlockJobsView(new BlockJobsViewModel(
                        editor,
                        services.jobs(),
                        services.blockJobs(),
                        dialogs,
                        form -> PlanDialog.show(dialogs, form),
                        showing));
            case SNAPSHOTS -> new SnapshotsView(new SnapshotsViewModel(editor, services.jobs(), dialogs, showing));
            case BACKUPS -> new BackupPages(BackupPages.Page.CHECKPOINTS, showing, this::buildPage);
            case XML -> {
                xml = Optional.of(
                        new XmlViewModel(editor, (diff, action) -> XmlView.confirmDiff(dialogs, diff, action)));
                yield new XmlView(xml.get());
            }
            case PERFORMANCE ->
                new PerformanceView(new PerformanceViewModel(selection, services.jobs(), services.charts(), showing));
        };
    }

    private DisksViewModel disks(DeviceTableViewModel table, ObservableValue<Boolean> showing) {
        return new DisksViewModel(
                table,
                dialogs,
                new VolumePickerDialog(dialogs, services.jobs()),
                new DiskMover(services.jobs(), services.blockJobs(), dialogs, form -> PlanDialog.show(dialogs, form)),
                showing);
    }

    RestoreCommands restoring() {
        return new RestoreCommands(services.fleet(), services.jobs(), dialogs, services.windows()::showMachine);
    }

    private Node buildPage(BackupPages.Page page, ObservableValue<Boolean> showing, Node pageSwitch) {
        return page == BackupPages.Page.BACKUPS
                ? new BackupsView(
                        new BackupsViewModel(
                                editor, services.fleet(), services.backups(), dialogs, restoring(), showing),
                        pageSwitch)
                : new CheckpointsView(
                        new CheckpointsViewModel(editor, services.jobs(), services.backups(), dialogs, showing),
                        pageSwitch);
    }
}
