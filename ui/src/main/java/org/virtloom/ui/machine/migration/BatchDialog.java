package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Separator;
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
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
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
        Sheet[] sheet = new Sheet[1];
        Command retry = Command.always("retry-plan", Messages.get("migration.batch.retry"), () -> {
            sheet[0].close();
            show(dialogs, model.retry());
        });
        sheet[0] = dialogs.create(model.purpose.title(), view.content(model.deleteOldCopies(dialogs), retry));
        sheet[0].getStylesheets().add(Themes.stylesheet("migration"));
        sheet[0].addCancel(Messages.get("common.close"));
        Nodes.shownWhen(
                view.planning,
                sheet[0].addDefault(model.start(() -> show(dialogs, model), run -> ProgressView.show(dialogs, run))));
        sheet[0].onClosed(model::dispose).show();
    }

    private Region content(Command deleteOldCopies, Command retry) {
        table.setAccessibleText(model.purpose.title());
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_LAST_COLUMN);
        table.setMinHeight(3 * ROW_HEIGHT);
        addColumn(Messages.get("migration.batch.machine"), 160, row -> Nodes.label(row.machine.name()));
        addColumn(
                Messages.get("migration.batch.memory"),
                NARROWEST,
                row -> Nodes.label(
                        row.memoryBytes() == 0 ? Units.noData() : Units.bytes((double) row.memoryBytes()), "muted"));
        addColumn(
                Messages.get("migration.batch.toCopy"),
                NARROWEST,
                row -> following(Nodes.label("", "muted"), row::copyText));
        addColumn(Messages.get("migration.step.destination"), 230, this::destination);
        addColumn(Messages.get("migration.batch.accept"), 70, this::acceptance);
        addColumn(Messages.get("migration.batch.status"), 350, this::status);
        table.getSelectionModel().selectFirst();

        Label statusLine = following(
                Nodes.named("batch-standing", Nodes.growing(Nodes.paragraph("", "text-bold"))), model::statusLine);
        Label loads = following(Nodes.named("batch-loads", Nodes.paragraph("", "muted")), model::loadsAfterwards);
        HBox stop = new HBox();
        planning.subscribe(still -> stop.getChildren()
                .setAll(model.run().stream()
                        .map(run -> button(run.stop(), () -> !run.isOver()))
                        .toList()));
        HBox buttons = Nodes.row(
                stop,
                button(model.acceptAll(), model::hasUnacceptedWarnings),
                button(
                        deleteOldCopies,
                        () -> model.run()
                                .filter(run ->
                                        run.isOver() && !run.withOldCopies().isEmpty())
                                .isPresent()),
                button(retry, model::canRetry));
        ScrollPane below = Nodes.scrolling(new VBox(10, details(), Nodes.shownWhen(planning, settings())));
        below.setMinHeight(Region.USE_PREF_SIZE);
        below.prefHeightProperty().bind(planning.map(still -> still ? 215 : 110));
        VBox content = Nodes.styled(
                new VBox(
                        Nodes.growing(table),
                        below,
                        new Separator(),
                        Nodes.row(
                                Nodes.growing(new VBox(
                                        2,
                                        statusLine,
                                        Nodes.shownWhen(
                                                planning.flatMap(still ->
                                                        loads.textProperty().map(text -> still && !text.isEmpty())),
                                                loads))),
                                Nodes.unshrinkable(buttons))),
                "stack");
        content.setPrefSize(1000, 560);
        return content;
    }

    private Label following(Label label, Supplier<String> text) {
        label.textProperty().bind(model.changed.changes().map(unused -> text.get()));
        return label;
    }

    private Node button(Command command, BooleanSupplier shown) {
        return Nodes.shownWhen(
                model.changed.changes().map(unused -> shown.getAsBoolean()), Controls.button(command, "small"));
    }

    private Node acceptance(BatchRow row) {
        CheckBox box = Controls.checkBox("accept-" + model.rows.indexOf(row), "", row.accepted);
        box.setAccessibleText(Messages.get("migration.batch.acceptOf", row.machine.name()));
        box.visibleProperty().bind(model.changed.changes().map(unused -> row.hasWarnings()));
        box.disableProperty().bind(planning.map(still -> !still));
        return box;
    }

    private Region settings() {
        BatchChoices choices = model.choices;
        HBox first = Nodes.row(
                Nodes.label(Messages.get("migration.batch.atOnce"), "muted"),
                Controls.segments("at-once", AT_ONCE, String::valueOf, choices.atOnce));
        List<String> tags = model.placement.tags();
        if (!tags.isEmpty()) {
            ComboBox<String> apart = Controls.choice(
                    "keep-apart",
                    Stream.concat(Stream.of(""), tags.stream()).toList(),
                    tag -> tag.isEmpty() ? Messages.get("migration.batch.noTag") : tag,
                    choices.apart);
            apart.setAccessibleText(Messages.get("migration.batch.apart"));
            first.getChildren().addAll(Nodes.label(Messages.get("migration.batch.apart"), "muted"), apart);
        }
        first.getChildren()
                .addAll(
                        Nodes.spacer(),
                        Controls.button(
                                Command.always("check-again", Messages.get("common.checkAgain"), model::checkAgain),
                                "small"));
        return new VBox(
                6,
                first,
                Nodes.row(
                        Controls.checkBox(
                                "restart-if-needed", Messages.get("migration.batch.restart"), choices.restartIfNeeded),
                        Controls.checkBox("copy-all", Messages.get("migration.batch.copyAll"), choices.copyAll)),
                OptionsView.forMany(choices.options));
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
                ? Stream.concat(model.networksOf(row).stream(), Stream.of(model.checklistOf(row)))
                        .toList()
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
        if (item instanceof NetworkChoice network) {
            FormGrid grid = new FormGrid();
            OptionsView.addNetworks(grid, List.of(network));
            return grid;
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
                        .orElseGet(model::stayingWords),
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
        Columns.size(column, width, Math.min(width, NARROWEST));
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
