package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.kit.widgets.Themes;

/** The plan for many machines, which becomes the report once it runs. */
final class BatchDialog {
    private static final int ROW_HEIGHT = 36;
    private static final int NARROWEST = 90;
    private static final List<Integer> AT_ONCE = List.of(1, 2, 3, 4);

    private final BatchViewModel model;
    private final TableView<BatchRow> table;
    private final ObservableValue<Boolean> planning;

    private BatchDialog(BatchViewModel model) {
        this.model = model;
        table = Nodes.named("migration-plan", new TableView<>(FXCollections.observableArrayList(model.rows)));
        planning = model.changed.changes().map(unused -> model.run().isEmpty());
    }

    static void show(Dialogs dialogs, BatchViewModel model) {
        BatchDialog view = new BatchDialog(model);
        Sheet sheet = dialogs.create(model.title, view.content());
        sheet.getStylesheets().add(Themes.stylesheet("migration"));
        sheet.addCancel(Messages.get("common.close"));
        Nodes.shownWhen(
                view.planning,
                sheet.addDefault(model.start(() -> show(dialogs, model), run -> ProgressView.show(dialogs, run))));
        sheet.onClosed(model::dispose).show();
    }

    private Region content() {
        table.setAccessibleText(model.title);
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_LAST_COLUMN);
        table.setMinHeight(3 * ROW_HEIGHT);
        addColumn(Messages.get("migration.batch.machine"), 160, row -> Nodes.label(row.machine.name()));
        addColumn(
                Messages.get("migration.batch.memory"),
                NARROWEST,
                row -> Nodes.label(
                        row.memoryBytes() == 0 ? Units.noData() : Units.bytes((double) row.memoryBytes()), "muted"));
        addColumn(Messages.get("migration.step.destination"), 230, this::destination);
        addColumn(Messages.get("migration.batch.status"), 420, this::status);
        table.getSelectionModel().selectFirst();
        Label statusLine = Nodes.named("batch-standing", Nodes.growing(Nodes.paragraph("")));
        statusLine.textProperty().bind(model.changed.changes().map(unused -> model.statusLine()));
        HBox stop = new HBox();
        planning.subscribe(still -> stop.getChildren()
                .setAll(model.run().stream()
                        .map(run -> Controls.button(run.stop(), "small"))
                        .toList()));
        Node accept = Nodes.shownWhen(
                model.changed.changes().map(unused -> model.hasWarnings()),
                Controls.checkBox("accept-warnings", Messages.get("common.acceptWarnings"), model.accepted));
        ScrollPane below = Nodes.scrolling(new VBox(10, details(), Nodes.shownWhen(planning, settings())));
        below.setMinHeight(190);
        below.setPrefHeight(190);
        VBox content = Nodes.styled(
                new VBox(
                        Nodes.growing(table),
                        below,
                        Nodes.row(statusLine, Nodes.spacer(), Nodes.unshrinkable(stop), accept)),
                "stack");
        content.setPrefSize(940, 540);
        return content;
    }

    private Region settings() {
        return new VBox(
                4,
                Nodes.row(
                        Nodes.label(Messages.get("migration.batch.atOnce"), "muted"),
                        Controls.segments("at-once", AT_ONCE, String::valueOf, model.atOnce),
                        Controls.checkBox("copy-all", Messages.get("migration.batch.copyAll"), model.copyAll),
                        Nodes.spacer(),
                        Controls.button(
                                Command.always("check-again", Messages.get("common.checkAgain"), model::checkAgain),
                                "small")),
                OptionsView.forMany(model.options));
    }

    /** All that the table has no room for, about the selected machine. */
    private Region details() {
        VBox box = Nodes.named("batch-details", new VBox(6));
        ObservableValue<List<?>> shown = table.getSelectionModel()
                .selectedItemProperty()
                .flatMap(row -> model.changed.changes().<List<?>>map(unused -> detailsOf(row)))
                .orElse(List.of());
        shown.subscribe(items ->
                box.getChildren().setAll(items.stream().map(this::detail).toList()));
        return box;
    }

    // Once the plan runs it is not checked again, so a machine that stays gets no fixes.
    private List<?> detailsOf(BatchRow row) {
        if (row.run.isPresent()) {
            return row.ending().stream().toList();
        }
        return model.run().isEmpty()
                ? List.of(model.checklistOf(row))
                : row.findings().stream()
                        .filter(finding -> !finding.is(Verdict.PASS))
                        .toList();
    }

    private Node detail(Object item) {
        if (item instanceof Outcome<?> end) {
            return NoticesView.banner(
                    JobViewModel.toneOf(end.kind()),
                    Nodes.paragraph(end.text().toString()),
                    Controls.detailsButton(end.detail()));
        }
        return item instanceof Checklist checklist
                ? new ChecklistView(checklist, false)
                : ChecklistView.row((Finding) item);
    }

    private Node destination(BatchRow row) {
        ComboBox<Optional<HostViewModel>> choice = Controls.choice(
                "destination-" + model.rows.indexOf(row),
                model.choicesFor(row),
                host -> host.map(found -> model.loads
                                .memory(found)
                                .map(memory -> Messages.get(
                                        "migration.pool", found.name(), Units.bytes((double) memory.available())))
                                .orElse(found.name()))
                        .orElseGet(() -> Messages.get("migration.batch.leave")),
                row.destination);
        choice.setAccessibleText(Messages.get("migration.batch.destinationOf", row.machine.name()));
        choice.setMaxWidth(Double.MAX_VALUE);
        choice.disableProperty().bind(planning.map(still -> !still));
        return choice;
    }

    private Node status(BatchRow row) {
        Label label = Nodes.label("");
        label.textProperty()
                .bind(model.changed.changes().map(unused -> row.text().replace('\n', ' ')));
        Tooltip whole = new Tooltip();
        whole.textProperty().bind(label.textProperty());
        label.setTooltip(whole);
        label.graphicProperty()
                .bind(model.changed.changes().map(unused -> row.tone()).map(tone -> {
                    Node icon = Icons.of(Icons.forTone(tone), "toned");
                    Nodes.setTone(icon, tone);
                    return icon;
                }));
        return label;
    }

    private void addColumn(String title, int width, Function<BatchRow, Node> content) {
        TableColumn<BatchRow, BatchRow> column = new TableColumn<>(title);
        column.setPrefWidth(width);
        column.setMinWidth(Math.min(width, NARROWEST));
        column.setSortable(false);
        column.setCellValueFactory(row -> new ReadOnlyObjectWrapper<>(row.getValue()));
        column.setCellFactory(unused -> {
            TableCell<BatchRow, BatchRow> cell = new TableCell<>();
            cell.graphicProperty().bind(cell.itemProperty().map(content));
            return cell;
        });
        table.getColumns().add(column);
    }
}
