package org.virtloom.ui.machine.backups;

import java.util.Set;
import java.util.UUID;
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
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** The table of a {@link BackupList}, with a line about the selected backup below it. */
final class BackupTable extends VBox {
    private static final int ROW_HEIGHT = 30;

    private final BackupList model;
    private final TableView<BackupRow> table = Nodes.named("backups", new TableView<>());
    private Set<UUID> existing = Set.of();
    private boolean syncing;

    /** With {@code ofFleet}, rows also name their machine and their host. */
    BackupTable(BackupList model, boolean ofFleet) {
        this.model = model;
        table.setAccessibleText(Messages.of("detail.page", BackupPages.Page.BACKUPS));
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setMinHeight(0);
        if (ofFleet) {
            addColumn(
                    Messages.get("backups.column.machine"),
                    330,
                    row -> row.backup()
                            .filter(backup -> !existing.contains(backup.machine()))
                            .map(gone -> Messages.get("backups.row.gone", row.machineName()))
                            .orElse(row.machineName()));
        }
        addColumn(
                Messages.get("backups.column.taken"),
                190,
                row -> Units.dateAndTime(row.time().toEpochMilli()));
        addColumn(Messages.get("backups.column.type"), 115, BackupRow::kind);
        addColumn(Messages.get("backups.column.size"), 90, row -> Units.bytes(row.bytes()));
        addColumn(
                Messages.get("backups.column.place"),
                240,
                row -> ofFleet ? Messages.get("backups.row.place", row.host().name(), row.folder()) : row.folder());
        addColumn(Messages.get("backups.column.state"), 135, BackupRow::state).setCellFactory(unused -> stateCell());
        table.setContextMenu(
                new ContextMenu(Stream.of(model.restore, model.verify, model.test, model.copy, model.delete)
                        .map(Controls::menuItem)
                        .toArray(MenuItem[]::new)));
        table.getSelectionModel().selectedItemProperty().subscribe((before, chosen) -> {
            if (!syncing && chosen != null) {
                model.select(chosen);
            }
        });
        Controls.openOnDoubleClickOrEnter(table, model.restore);
        table.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.DELETE) {
                model.delete.run();
                event.consume();
            }
        });
        Label detail = Nodes.growing(Nodes.named("backup-detail", Nodes.paragraph("", "muted", "small-text")));
        detail.setMaxWidth(Double.MAX_VALUE);
        Node settle = Nodes.shownWhen(
                model.settle.obstacle().map(String::isEmpty),
                Nodes.unshrinkable(Controls.button(model.settle, "small")));
        getChildren().addAll(Nodes.growing(table), Nodes.styled(Nodes.row(detail, settle), "table-bar"));
        model.changed.changes().subscribe(unused -> {
            detail.setText(model.selected().map(BackupRow::detail).orElse(""));
            sync();
        });
    }

    /** The buttons for the selected backup. */
    static Stream<Node> buttons(BackupList model) {
        return Stream.of(
                Controls.explained(model.restore, Feather.ROTATE_CCW, "small"),
                Controls.explained(model.verify, Feather.CHECK_CIRCLE, "flat", "small"),
                Controls.explained(model.test, Feather.PLAY, "flat", "small"),
                Controls.explained(model.copy, Feather.COPY, "flat", "small"),
                Controls.iconButton(model.delete, Feather.TRASH_2));
    }

    private <T> TableColumn<BackupRow, T> addColumn(String title, int width, Function<BackupRow, T> value) {
        TableColumn<BackupRow, T> column = new TableColumn<>(title);
        Columns.size(column, width, 0);
        column.setSortable(false);
        column.setCellValueFactory(cell -> new SimpleObjectProperty<>(value.apply(cell.getValue())));
        table.getColumns().add(column);
        return column;
    }

    private static TableCell<BackupRow, BackupRow.State> stateCell() {
        TableCell<BackupRow, BackupRow.State> cell = new TableCell<>();
        cell.textProperty().bind(cell.itemProperty().map(state -> Messages.of("backups.row.state", state)));
        cell.graphicProperty().bind(cell.itemProperty().map(state -> {
            Tone tone = switch (state) {
                case COMPLETE, DISKS_ONLY -> Tone.GOOD;
                case UNFINISHED -> Tone.WARNING;
                case INCOMPLETE, UNREADABLE -> Tone.BAD;
            };
            Node icon = Icons.of(Icons.forTone(tone), "toned");
            Nodes.setTone(icon, tone);
            return icon;
        }));
        return cell;
    }

    private void sync() {
        syncing = true;
        Set<UUID> now = model.existingMachines();
        if (!model.rows().equals(table.getItems()) || !now.equals(existing)) {
            existing = now;
            table.getItems().setAll(model.rows());
            table.refresh();
        }
        model.selected().ifPresent(table.getSelectionModel()::select);
        syncing = false;
    }
}
