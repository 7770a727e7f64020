package org.virtloom.ui.machine.backups;

import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** The list of checkpoints, with its actions. */
public final class CheckpointsView extends VBox {
    private record State(Tone tone, String text) {}

    private static final int ROW_HEIGHT = 30;

    private final CheckpointsViewModel model;
    private final TableView<Checkpoint> table = Nodes.named("checkpoints", new TableView<>());

    private boolean syncing;

    public CheckpointsView(CheckpointsViewModel model, Node pageSwitch) {
        this.model = model;
        buildTable();
        Region bar = Controls.actionBar(
                model.refresh,
                pageSwitch,
                Controls.explained(model.confirm, Feather.CHECK, "flat", "small"),
                Controls.explained(model.delete, Feather.TRASH_2, "flat", "small"));

        Label detail = Nodes.named("checkpoint-detail", Nodes.paragraph("", "muted", "small-text", "device-detail"));
        detail.setMaxWidth(Double.MAX_VALUE);
        BlankView body = new BlankView(
                model.changed.changes().map(unused -> model.blank()), new VBox(Nodes.growing(table), detail));
        body.setMinHeight(0);
        setId("checkpoints-page");
        getChildren().addAll(bar, Nodes.growing(body));
        model.changed.changes().subscribe(unused -> {
            detail.setText(model.selected()
                    .map(chosen -> CheckpointText.detail(chosen, model.isBeingWritten(chosen)))
                    .orElse(""));
            syncTable();
            table.refresh();
        });
    }

    private void buildTable() {
        table.setAccessibleText(Messages.get("backups.table"));
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setMinHeight(0);
        addColumn(Messages.get("backups.column.name"), 220, Checkpoint::name);
        addColumn(Messages.get("backups.column.taken"), 180, each -> Units.dateAndTime(each.createdMillis()));
        addColumn(Messages.get("backups.column.kind"), 140, CheckpointText::kind);
        addColumn(Messages.get("backups.column.disks"), 120, CheckpointText::disks);
        addColumn(Messages.get("backups.column.state"), 130, this::state).setCellFactory(unused -> stateCell());
        table.setContextMenu(new ContextMenu(
                Stream.of(model.confirm, model.delete).map(Controls::menuItem).toArray(MenuItem[]::new)));
        table.getSelectionModel().selectedItemProperty().subscribe((before, chosen) -> {
            if (!syncing && chosen != null) {
                model.select(chosen);
            }
        });

        table.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.DELETE) {
                model.delete.run();
            }
        });
    }

    private <T> TableColumn<Checkpoint, T> addColumn(String title, int width, Function<Checkpoint, T> value) {
        TableColumn<Checkpoint, T> column = new TableColumn<>(title);
        Columns.size(column, width, 0);
        column.setSortable(false);
        column.setCellValueFactory(cell -> new SimpleObjectProperty<>(value.apply(cell.getValue())));
        table.getColumns().add(column);
        return column;
    }

    private State state(Checkpoint checkpoint) {
        if (model.isBeingWritten(checkpoint)) {
            return new State(Tone.ACCENT, Messages.get("backups.running"));
        }
        return checkpoint
                .backup()
                .map(BackupRecord::state)
                .map(state -> new State(
                        switch (state) {
                            case COMPLETE -> Tone.GOOD;
                            case UNCONFIRMED -> Tone.WARNING;
                            case FAILED -> Tone.BAD;
                        },
                        Messages.of("backups.state", state)))
                .orElse(new State(Tone.NEUTRAL, Messages.get("backups.unknown")));
    }

    private static TableCell<Checkpoint, State> stateCell() {
        TableCell<Checkpoint, State> cell = new TableCell<>();
        cell.textProperty().bind(cell.itemProperty().map(State::text));
        cell.graphicProperty().bind(cell.itemProperty().map(state -> {
            Node icon = Icons.of(Icons.forTone(state.tone()), "toned");
            Nodes.setTone(icon, state.tone());
            return icon;
        }));
        return cell;
    }

    private void syncTable() {
        syncing = true;
        if (!model.rows().equals(table.getItems())) {
            table.getItems().setAll(model.rows());
        }
        model.selected().ifPresent(table.getSelectionModel()::select);
        syncing = false;
    }
}
