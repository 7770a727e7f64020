package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.migration.MigrationCommand;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.migration.MigrationSummary;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.kit.widgets.WizardDialog;

/** The pages of the wizard. */
final class MigrationWizard {
    private static final int CAPTION_WIDTH = 130;

    private final MigrationWizardViewModel model;

    private MigrationWizard(MigrationWizardViewModel model) {
        this.model = model;
    }

    static void show(Dialogs dialogs, MigrationWizardViewModel model) {
        MigrationWizard pages = new MigrationWizard(model);
        List<WizardDialog.Step> steps = List.of(
                new WizardDialog.Step(
                        Messages.get("migration.step.plan"),
                        pages.plan(),
                        model.migrate(),
                        model::checkIfOpen,
                        Optional.of(new WizardDialog.Extra(model.toOptions(), () -> 1)),
                        2),
                new WizardDialog.Step(
                        Messages.get("migration.step.options"),
                        following(model.options(), form -> Nodes.scrolling(OptionsView.forOne(form))),
                        model.toSummary(),
                        () -> {}),
                new WizardDialog.Step(
                        Messages.get("migration.step.summary"), pages.summary(), model.migrate(), model::checkIfOpen),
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

    private Region plan() {
        Label verdict = Nodes.named("checks-verdict", Nodes.paragraph("", "text-bold"));
        verdict.textProperty().bind(model.verdict());
        VBox answer = Nodes.styled(
                new VBox(
                        following(model.options(), MigrationWizard::choices),
                        following(model.order(), MigrationWizard::consequences),
                        Nodes.shownWhen(verdict.textProperty().isNotEmpty(), verdict),
                        new ChecklistView(model.checklist)),
                "stack");
        return Nodes.scrolling(Nodes.styled(
                new VBox(destination(), Nodes.shownWhen(model.hostObstacle().map(String::isEmpty), answer)), "stack"));
    }

    private Region destination() {
        ComboBox<Optional<HostViewModel>> hosts = Controls.choice(
                "destinations",
                model.hosts().stream().map(Optional::of).toList(),
                host -> host.map(HostViewModel::name).orElseGet(() -> Messages.get("migration.chooseHost")),
                model.destination);
        hosts.setAccessibleText(Messages.get("migration.step.destination"));
        hosts.setCellFactory(unused -> {
            ListCell<Optional<HostViewModel>> cell = new ListCell<>();
            cell.graphicProperty()
                    .bind(cell.itemProperty()
                            .map(host -> host.map(this::hostRow).orElse(null)));
            cell.accessibleTextProperty()
                    .bind(cell.itemProperty()
                            .map(host -> host.map(HostViewModel::name).orElse("")));
            return cell;
        });
        Label load = Nodes.label("", "muted", "small-text");
        load.textProperty()
                .bind(model.destination.flatMap(host -> model.loads
                        .changed()
                        .changes()
                        .map(unused -> host.map(model.loads::words).orElse(""))));
        FormGrid grid = grid();
        grid.addField(Messages.get("migration.step.destination"), new VBox(3, hosts, load));
        return grid;
    }

    private Node hostRow(HostViewModel host) {
        Label load = Nodes.label("", "muted", "small-text");
        load.textProperty().bind(model.loads.changed().changes().map(unused -> model.loads.words(host)));
        return Nodes.row(Nodes.label(host.name(), "host-name"), load);
    }

    private static Region choices(OptionsViewModel form) {
        FormGrid grid = grid();
        OptionsView.addNetworks(grid, form.networks());
        Field replace = form.field(MigrationOption.REPLACE_OLD_COPY);
        if (replace.isOn()) {
            grid.addField(Messages.get("migration.oldCopy"), FieldControls.of(replace));
        }
        return grid;
    }

    private static Region consequences(MigrationOrder order) {
        FormGrid grid = Nodes.named("migration-answer", grid());
        grid.addField(
                Messages.get("migration.mode"),
                Nodes.paragraph(
                        Messages.of("migration.modeText", order.options().mode())));
        grid.addField(
                Messages.get("migration.copied"),
                Nodes.paragraph(MigrationSummary.copied(order.checks()).toString()));
        grid.addField(
                Messages.get("migration.staying", order.machine().host().name()),
                Nodes.paragraph(MigrationSummary.staying(order.checks()).toString()));
        grid.alignCaptionsToTop();
        return grid;
    }

    private static FormGrid grid() {
        FormGrid grid = new FormGrid();
        grid.setLeastCaptionWidth(CAPTION_WIDTH);
        return grid;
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
        if (order.virshCommand().isEmpty()) {
            return Nodes.named(
                    "migration-command", Nodes.paragraph(Messages.get("migration.noVirsh"), "muted", "small-text"));
        }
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
