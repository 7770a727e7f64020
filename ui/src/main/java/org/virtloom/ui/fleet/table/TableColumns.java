package org.virtloom.ui.fleet.table;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javafx.application.Platform;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.widgets.Columns;

/** Keeps the table's columns and the remembered layout in step. A narrow table is a list instead. */
final class TableColumns {
    private static final double LIST_BELOW_WIDTH = 560;

    private final TableView<Object> table;
    private final LayoutViewModel layout;
    private final Consumer<Runnable> keepingSelection;
    private final Map<MachineColumn, TableColumn<Object, Object>> made = new EnumMap<>(MachineColumn.class);
    private final TableColumn<Object, Object> line = new TableColumn<>(MachineColumn.NAME.title());
    private boolean applying;

    /** {@code keepingSelection} wraps each change of columns, since removing the clicked column deselects the row. */
    TableColumns(TableView<Object> table, LayoutViewModel layout, Consumer<Runnable> keepingSelection) {
        this.keepingSelection = keepingSelection;
        this.table = table;
        this.layout = layout;
    }

    void start() {
        line.setId("column-name");
        line.getStyleClass().add("whole-row");
        line.setUserData(MachineColumn.NAME);
        line.setReorderable(false);
        line.setCellValueFactory(row -> new ReadOnlyObjectWrapper<>(row.getValue()));
        line.setCellFactory(unused -> new MachineCell(layout));
        // The table is being laid out when its width changes.
        table.widthProperty().map(width -> isList()).subscribe((before, after) -> Platform.runLater(this::apply));
        layout.changed().changes().subscribe(unused -> apply());
        table.getColumns().subscribe(() -> unlessApplying(() -> layout.setColumns(shown())));
        table.setSortPolicy(unused -> {
            unlessApplying(() -> table.getSortOrder().stream()
                    .findFirst()
                    .ifPresentOrElse(
                            column -> layout.sortBy(
                                    (MachineColumn) column.getUserData(),
                                    column.getSortType() == TableColumn.SortType.DESCENDING),
                            () -> layout.sortBy(MachineColumn.NAME, false)));
            return true;
        });
    }

    // Report later: the table is still updating its own state, and would undo the selection.
    private void unlessApplying(Runnable report) {
        if (!applying && table.getScene() != null) {
            Platform.runLater(report);
        }
    }

    private boolean isList() {
        return table.getWidth() > 0 && table.getWidth() < LIST_BELOW_WIDTH;
    }

    private List<MachineColumn> shown() {
        return table.getColumns().stream()
                .map(column -> (MachineColumn) column.getUserData())
                .toList();
    }

    private void apply() {
        applying = true;
        List<TableColumn<Object, Object>> wanted = isList()
                ? List.of(line)
                : layout.columns().stream().map(this::column).toList();
        if (!table.getColumns().equals(wanted)) {
            keepingSelection.accept(() -> table.getColumns().setAll(wanted));
        }
        TableColumn<Object, Object> sorted =
                isList() && layout.sort() == MachineColumn.NAME ? line : column(layout.sort());
        sorted.setSortType(layout.descends() ? TableColumn.SortType.DESCENDING : TableColumn.SortType.ASCENDING);
        if (!table.getSortOrder().equals(List.of(sorted))) {
            table.getSortOrder().setAll(List.of(sorted));
        }
        applying = false;
    }

    private TableColumn<Object, Object> column(MachineColumn wanted) {
        return made.computeIfAbsent(wanted, kind -> {
            TableColumn<Object, Object> column = new TableColumn<>(kind.title());
            column.setId("column-" + Words.of(kind));
            column.setUserData(kind);
            Columns.size(column, kind.width, kind.leastWidth());
            column.setCellValueFactory(row -> new ReadOnlyObjectWrapper<>(row.getValue()));
            column.setCellFactory(unused -> new MachineCell(kind));
            if (kind.isFigure()) {
                column.getStyleClass().add("figure");
            }
            return column;
        });
    }
}
