package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.check.Finding;
import org.virtloom.model.job.Progress;
import org.virtloom.model.migration.MigrationCommand;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.migration.MigrationSummary;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.ProgressLine;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.kit.widgets.WizardDialog;

/** The pages of the wizard. */
final class MigrationWizard {
    private static final int HOST_ROW_HEIGHT = 50;

    private final MigrationWizardViewModel model;

    private MigrationWizard(MigrationWizardViewModel model) {
        this.model = model;
    }

    static void show(Dialogs dialogs, MigrationWizardViewModel model) {
        MigrationWizard pages = new MigrationWizard(model);
        List<WizardDialog.Step> steps = List.of(
                new WizardDialog.Step(
                        Messages.get("migration.step.destination"), pages.destination(), model.toChecks(), () -> {}),
                new WizardDialog.Step(
                        Messages.get("migration.step.checks"), pages.checks(), model.toOptions(), model::check),
                new WizardDialog.Step(
                        Messages.get("migration.step.options"),
                        following(model.options(), form -> Nodes.scrolling(OptionsView.forOne(form))),
                        model.toSummary(),
                        () -> {}),
                new WizardDialog.Step(
                        Messages.get("migration.step.summary"), pages.summary(), model.migrate(), model::check),
                new WizardDialog.Step(
                        Messages.get("migration.step.progress"),
                        following(model.run(), ProgressView::new),
                        Command.always("wizard-close", Messages.get("common.close"), () -> {}),
                        () -> {}));
        WizardDialog.show(
                        dialogs,
                        Messages.get("migration.wizard", model.machine.name()),
                        steps,
                        true,
                        Themes.stylesheet("migration"))
                .onClosed(model::dispose);
    }

    private Region destination() {
        ListView<HostViewModel> list =
                Nodes.named("destinations", new ListView<>(FXCollections.observableArrayList(model.hosts())));
        list.setAccessibleText(Messages.get("migration.step.destination"));
        list.setFixedCellSize(HOST_ROW_HEIGHT);
        list.setPlaceholder(Nodes.label(Messages.get("migration.noHosts"), "muted"));
        list.setCellFactory(unused -> {
            ListCell<HostViewModel> cell = new ListCell<>();
            cell.setPrefWidth(0);
            cell.graphicProperty().bind(cell.itemProperty().map(this::hostRow));
            cell.accessibleTextProperty().bind(cell.itemProperty().map(HostViewModel::name));
            return cell;
        });
        model.destination.get().ifPresent(list.getSelectionModel()::select);
        list.getSelectionModel()
                .selectedItemProperty()
                .subscribe((before, host) -> model.destination.set(Optional.ofNullable(host)));
        VBox page = new VBox(
                Nodes.paragraph(Messages.get(
                        "migration.whereTo",
                        model.machine.name(),
                        model.machine.host().name(),
                        Units.bytes(model.machine.assignedMemory()))),
                Nodes.growing(list));
        page.focusedProperty().subscribe((before, focused) -> {
            if (focused) {
                list.requestFocus();
            }
        });
        return Nodes.styled(page, "stack");
    }

    private Node hostRow(HostViewModel host) {
        ObservableValue<Number> changes = model.loads.changed().changes();
        Label load = Nodes.label("", "muted", "small-text");
        load.textProperty().bind(changes.map(unused -> model.loads.words(host)));
        ProgressBar used = ProgressLine.of(changes.map(unused -> model.loads
                .memory(host)
                .map(memory -> new Progress(memory.total() - memory.available(), memory.total(), Double.NaN))));
        used.setAccessibleText(Messages.get("migration.host.memoryInUse"));
        return Nodes.row(
                Icons.of(Feather.SERVER),
                Nodes.growing(Nodes.styled(
                        new VBox(
                                Nodes.row(
                                        Nodes.unshrinkable(Nodes.label(host.name(), "host-name")),
                                        Nodes.label(host.entry().address(), "muted", "small-text")),
                                load),
                        "host-lines")),
                Nodes.unshrinkable(used));
    }

    private Region checks() {
        Label verdict = Nodes.named("checks-verdict", Nodes.growing(Nodes.paragraph("")));
        verdict.textProperty()
                .bind(model.checklist
                        .findings()
                        .map(found -> found.map(all -> Messages.of(
                                        "migration.verdict",
                                        Finding.worst(all),
                                        model.machine.name(),
                                        model.destination
                                                .get()
                                                .map(HostViewModel::name)
                                                .orElse("")))
                                .orElse("")));
        return Nodes.styled(
                new VBox(
                        Nodes.row(
                                verdict,
                                Nodes.spacer(),
                                Nodes.unshrinkable(Controls.button(model.checkAgain(), "small"))),
                        Nodes.growing(Nodes.scrolling(new ChecklistView(model.checklist, false)))),
                "stack");
    }

    private Region summary() {
        return Nodes.scrolling(Nodes.styled(
                new VBox(
                        following(model.order(), MigrationWizard::decisions),
                        new ChecklistView(model.checklist),
                        following(model.order(), MigrationWizard::command)),
                "stack"));
    }

    private static Region decisions(MigrationOrder order) {
        FormGrid grid = Nodes.named("migration-summary", new FormGrid());
        MigrationSummary.of(order.checks())
                .forEach((caption, lines) -> grid.addField(
                        caption.toString(), Nodes.paragraph(Text.lines(lines).toString())));
        grid.alignCaptionsToTop();
        return grid;
    }

    private static Region command(MigrationOrder order) {
        MigrationPlan plan = order.checks().plan();
        HBox heading = Nodes.row(
                Nodes.label(Messages.get("migration.virsh"), "muted"),
                Nodes.spacer(),
                Controls.copyButton("copy-command", Messages.get("common.copy"), order::virshCommand));
        plan.runningXml()
                .ifPresent(xml -> heading.getChildren()
                        .add(Controls.copyButton(
                                "copy-running",
                                Messages.get("migration.copyFile", MigrationCommand.RUNNING_FILE),
                                () -> xml)));
        plan.savedXml()
                .ifPresent(xml -> heading.getChildren()
                        .add(Controls.copyButton(
                                "copy-saved",
                                Messages.get("migration.copyFile", MigrationCommand.SAVED_FILE),
                                () -> xml)));
        return Nodes.styled(
                new VBox(heading, Nodes.named("migration-command", Nodes.paragraph(order.virshCommand(), "mono"))),
                "well");
    }

    private static <T> Region following(ObservableValue<Optional<T>> value, Function<T, Region> view) {
        VBox holder = new VBox();
        value.subscribe(known -> holder.getChildren()
                .setAll(known.map(view).map(Nodes::growing).stream().toList()));
        return holder;
    }
}
