package org.virtloom.ui.shell;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.MenuBar;
import javafx.scene.control.ToolBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobDrawerView;
import org.virtloom.ui.fleet.jobs.JobDrawerViewModel;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Sheets;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.console.WindowFit;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.detail.DetailView;
import org.virtloom.ui.machine.power.LifecycleControls;

/** One machine's details in a window of their own. */
public final class MachineWindow {
    private final Stage stage = new Stage();
    private final MachineParts parts;

    public MachineWindow(MachineViewModel machine, Services services, Consumer<MachineWindow> onClosed) {
        Dialogs dialogs = new Dialogs(stage);
        parts = new MachineParts(services, dialogs);
        parts.selection.set(machine);
        JobDrawerViewModel drawer = new JobDrawerViewModel(
                services.jobs(),
                subject -> subject instanceof MachineViewModel other
                        && other.domain().uuid().equals(machine.domain().uuid())
                        && (other.equals(machine) || parts.selection.all().contains(other)));
        Runnable close = () -> Menus.close(stage, services, dialogs, unapplied());
        MenuBar menus = new MenuBar(
                Menus.menu(
                        "file-menu",
                        Messages.get("shell.menu.file"),
                        List.of(
                                Menus.item(
                                        "manager",
                                        Messages.get("shell.showManager"),
                                        "Shortcut+Shift+M",
                                        services.windows()::showManager),
                                Menus.preferences(services, dialogs)),
                        List.of(
                                Menus.item("close", Messages.get("common.close"), "Shortcut+W", close),
                                Menus.quit(services, dialogs))),
                Menus.menu("machine-menu", Messages.get("shell.menu.machine"), parts.menuItems()),
                Menus.menu(
                        "view-menu", Messages.get("shell.menu.view"), parts.tabItems(), List.of(Menus.jobs(drawer))));
        menus.setUseSystemMenuBar(true);
        stage.titleProperty()
                .bind(parts.selection.derive(
                        shown -> Messages.get(
                                "detail.windowTitle", shown.name(), shown.host().name()),
                        ""));

        String name = "machine." + machine.domain().uuid();
        DetailView details = parts.detailView(new WindowFit(stage, name, services.settings()));
        Themes.setUpWindow(
                stage,
                new VBox(
                        bar(menus, details.takeHeading(), JobDrawerView.button(drawer)),
                        new NoticesView(services.notices()),
                        Nodes.growing(details),
                        JobDrawerView.overlay(drawer)),
                name,
                services.settings(),
                1060,
                700);
        // By default the focus would be on Pause, and pressing Space would pause the machine.
        stage.setOnShown(
                event -> Optional.ofNullable(stage.getScene().lookup("#tabs")).ifPresent(Node::requestFocus));
        Menus.guardClosing(stage, close);
        stage.setOnHidden(event -> {
            parts.dispose();
            drawer.dispose();
            dialogs.handOverTo(services.windows().managerDialogs());
            onClosed.accept(this);
        });
    }

    public void show(DetailTab tab) {
        parts.detail.tab().set(tab);
        stage.show();
        stage.setIconified(false);
        stage.toFront();
    }

    /** Shows the same machine on the host that it has moved to. */
    public void follow(MachineViewModel arrived) {
        parts.selection.set(arrived);
    }

    public List<String> unapplied() {
        return Stream.concat(parts.unapplied().stream(), Sheets.of(stage).unapplied().stream())
                .toList();
    }

    public void close() {
        stage.close();
    }

    // Everything is in one row, since each row reduces the space for the guest's screen.
    private Region bar(MenuBar menus, Region heading, Node jobs) {
        ToolBar power = new ToolBar(LifecycleControls.buttons(parts.lifecycle).toArray(Node[]::new));
        HBox bar = Nodes.styled(
                Nodes.row(Nodes.unshrinkable(menus), Nodes.unshrinkable(power), Nodes.growing(heading), jobs),
                "machine-bar");
        bar.getStylesheets().add(Themes.stylesheet("detail"));
        return bar;
    }
}
