package org.virtloom.ui.machines;

import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.common.Command;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.widgets.Controls;
import org.virtloom.ui.widgets.MachineDrag;

/** The table of machines. */
public final class MachineTableView extends StackPane {
    private static final int ROW_HEIGHT = 30;
    private static final Map<MachineColumn, Integer> WIDTHS = Map.of(
            MachineColumn.NAME,
            250,
            MachineColumn.STATE,
            200,
            MachineColumn.HOST,
            120,
            MachineColumn.CPU,
            150,
            MachineColumn.MEMORY,
            90,
            MachineColumn.DISK,
            100,
            MachineColumn.NETWORK,
            100);

    private final MachineTableViewModel model;
    private final TableView<MachineViewModel> table = new TableView<>();
    private final Set<TableRow<MachineViewModel>> rowNodes = Collections.newSetFromMap(new WeakHashMap<>());
    private boolean syncing;
    private boolean selectionDue;
    private boolean visibleRowsDue;

    public MachineTableView(MachineTableViewModel model, ContextMenu menu, Command open) {
        this.model = model;
        table.setId("machines");
        table.setAccessibleText(Messages.get("machines.table"));
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setPlaceholder(new Region());
        table.setContextMenu(menu);
        Stream.of(MachineColumn.values()).map(MachineTableView::column).forEach(table.getColumns()::add);
        table.getSortOrder().add(table.getColumns().get(0));
        table.setSortPolicy(unused -> sort());
        table.setRowFactory(unused -> row());
        Controls.openOnDoubleClickOrEnter(table, open);
        table.hoverProperty().subscribe(model::setPointerInside);
        table.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
        table.getSelectionModel().getSelectedItems().subscribe(this::reportSelectionSoon);
        model.rows().subscribe(rows -> {
            reportSelection();
            sync(() -> table.getItems().setAll(rows));
        });
        model.selection().changed().listen(() -> sync(() -> {}));
        getChildren().add(table);
        setMinHeight(2 * ROW_HEIGHT);
    }

    private static TableColumn<MachineViewModel, MachineViewModel> column(MachineColumn kind) {
        TableColumn<MachineViewModel, MachineViewModel> column =
                new TableColumn<>(Messages.of("machines.column", kind));
        column.setId("column-" + Words.of(kind));
        column.setUserData(kind);
        column.setPrefWidth(WIDTHS.getOrDefault(kind, 100));
        column.setMinWidth(kind == MachineColumn.CPU || kind == MachineColumn.STATE ? 105 : 80);
        column.setCellValueFactory(row -> new ReadOnlyObjectWrapper<>(row.getValue()));
        column.setCellFactory(unused -> new MachineCell(kind));
        if (kind.isFigure()) {
            column.getStyleClass().add("figure");
        }
        return column;
    }

    private boolean sort() {
        // The table is in the middle of its own bookkeeping now, and would undo the selection.
        Platform.runLater(() -> table.getSortOrder().stream()
                .findFirst()
                .ifPresentOrElse(
                        column -> model.sortBy(
                                (MachineColumn) column.getUserData(),
                                column.getSortType() == TableColumn.SortType.DESCENDING),
                        () -> model.sortBy(MachineColumn.NAME, false)));
        return true;
    }

    private void sync(Runnable change) {
        syncing = true;
        change.run();
        Set<MachineViewModel> wanted = Set.copyOf(model.selection().all());
        if (!selectionDue
                && !wanted.equals(new HashSet<>(table.getSelectionModel().getSelectedItems()))) {
            table.getSelectionModel().clearSelection();
            int[] indices = IntStream.range(0, table.getItems().size())
                    .filter(index -> wanted.contains(table.getItems().get(index)))
                    .toArray();
            if (indices.length > 0) {
                table.getSelectionModel().selectIndices(indices[0], indices);
            }
        }
        syncing = false;
    }

    // A click changes the table's selection in several steps, and those between are not the user's.
    private void reportSelectionSoon() {
        if (!syncing && !selectionDue) {
            selectionDue = true;
            Platform.runLater(this::reportSelection);
        }
    }

    private void reportSelection() {
        if (selectionDue) {
            selectionDue = false;
            model.selection()
                    .setAll(table.getSelectionModel().getSelectedItems().stream()
                            .filter(Objects::nonNull)
                            .toList());
        }
    }

    private TableRow<MachineViewModel> row() {
        TableRow<MachineViewModel> row = new TableRow<>();
        rowNodes.add(row);
        MachineDrag.from(row, () -> row.isSelected() ? row.getItem().name() : "");
        row.itemProperty().subscribe((before, after) -> reportVisibleRowsSoon());
        row.visibleProperty().subscribe((before, after) -> reportVisibleRowsSoon());

        return row;
    }

    private void reportVisibleRowsSoon() {
        if (!visibleRowsDue) {
            visibleRowsDue = true;
            Platform.runLater(() -> {
                visibleRowsDue = false;
                model.setVisibleRows(rowNodes.stream()
                        .filter(row -> row.isVisible() && row.getItem() != null)
                        .map(TableRow::getItem)
                        .toList());
            });
        }
    }
}
