package org.virtloom.ui.fleet.table;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.event.Event;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.skin.TableHeaderRow;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.StackPane;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.MachineDrag;
import org.virtloom.ui.kit.widgets.Nodes;

/** The table of machines. */
public final class MachineTableView extends StackPane {
    private static final int ROW_HEIGHT = 30;
    private static final PseudoClass GROUP = PseudoClass.getPseudoClass("group");

    private final MachineTableViewModel model;
    private final TableView<Object> table = new TableView<>();
    private final Set<TableRow<Object>> rowNodes = Collections.newSetFromMap(new WeakHashMap<>());
    private final ObservableValue<Boolean> inView = Nodes.windowInView(this);
    private boolean syncing;
    private boolean selectionDue;
    private boolean visibleRowsDue;

    /** The menus are made when they are first asked for. */
    public MachineTableView(
            MachineTableViewModel model,
            Supplier<ContextMenu> menu,
            Supplier<ContextMenu> headingMenu,
            Command open,
            Command delete) {
        this.model = model;
        table.setId("machines");
        table.setAccessibleText(Messages.get("machines.table"));
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setPlaceholder(Nodes.shownWhen(
                model.state().map(text -> !text.isEmpty()), Nodes.label(Messages.get("fleet.search.none"), "muted")));
        offerMenus(menu, headingMenu);
        new TableColumns(table, model.layout(), change -> {
                    reportSelection();
                    sync(change);
                })
                .start();
        table.setRowFactory(unused -> row());
        Controls.openOnDoubleClickOrEnter(table, open);
        table.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if ((event.getCode() == KeyCode.ENTER || event.getCode() == KeyCode.SPACE)
                    && table.getFocusModel().getFocusedItem() instanceof Group group) {
                event.consume();
                toggle(group, table.getFocusModel().getFocusedIndex());
            } else if (event.getCode() == KeyCode.DELETE) {
                event.consume();
                delete.run();
            } else if (event.getCode() == KeyCode.ESCAPE) {
                model.closeDetails().run();
            }
        });
        table.addEventFilter(MouseEvent.MOUSE_MOVED, event -> model.pointerMoved());
        table.setOnMouseExited(event -> model.pointerLeft());
        table.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
        table.getSelectionModel().getSelectedIndices().subscribe(this::reportSelectionSoon);
        model.rows().subscribe(rows -> {
            reportSelection();
            sync(() -> {
                // Clear the selection first. Otherwise the table would search the new rows for each selected row.
                table.getSelectionModel().clearSelection();
                table.getItems().setAll(rows);
            });
        });
        model.selection().changed().listen(() -> sync(() -> {}));
        model.selection().machine().subscribe((before, machine) -> scrollTo(machine));
        inView.subscribe((before, after) -> reportVisibleRowsSoon());
        getChildren().add(table);
        setMinHeight(2 * ROW_HEIGHT);
    }

    /** Takes the focus from the search field. */
    public void takeFocus() {
        table.requestFocus();
        if (model.selection().all().isEmpty()) {
            model.machines().stream().findFirst().ifPresent(model::reveal);
        }
    }

    private void offerMenus(Supplier<ContextMenu> ofMachines, Supplier<ContextMenu> ofHeadings) {
        Map<Boolean, ContextMenu> made = new HashMap<>();
        // A column header would treat the release of the right button as a click, and sort.
        table.addEventFilter(MouseEvent.MOUSE_RELEASED, event -> {
            if (event.getButton() != MouseButton.PRIMARY && isHeading(event)) {
                event.consume();
            }
        });
        table.addEventFilter(ContextMenuEvent.CONTEXT_MENU_REQUESTED, event -> {
            // The click that asks for the menu has just changed the selection.
            reportSelection();
            made.values().forEach(ContextMenu::hide);

            table.setContextMenu(
                    made.computeIfAbsent(isHeading(event), heading -> (heading ? ofHeadings : ofMachines).get()));
        });
    }

    private static boolean isHeading(Event event) {
        return Nodes.isInside(event.getTarget(), TableHeaderRow.class::isInstance);
    }

    private void toggle(Group group, int index) {
        model.toggle(group);
        table.getSelectionModel().clearAndSelect(index);
    }

    private void scrollTo(@Nullable MachineViewModel machine) {
        // JavaFX has forgotten the styles of a window that was closed, and scrolling would apply them at once.
        boolean closed = table.getSkin() != null
                && table.getScene() != null
                && !table.getScene().getWindow().isShowing();
        if (machine != null && !closed && !visibleMachines().contains(machine)) {
            table.scrollTo(Math.max(0, table.getItems().indexOf(machine) - 1));
        }
    }

    private void sync(Runnable change) {
        syncing = true;
        change.run();
        Set<Object> wanted = new HashSet<>(model.selection().all());
        if (!selectionDue && !wanted.equals(new HashSet<>(selectedMachines()))) {
            table.getSelectionModel().clearSelection();
            List<Object> rows = table.getItems();
            int[] indices = IntStream.range(0, rows.size())
                    .filter(index -> wanted.remove(rows.get(index)))
                    .toArray();
            if (indices.length > 1 && indices.length == rows.size()) {
                table.getSelectionModel().selectAll();
            } else if (indices.length > 0) {
                table.getSelectionModel().selectIndices(indices[0], indices);
            }
        }
        syncing = false;
    }

    // A click changes the table's selection in several steps. Only the final result is reported.
    private void reportSelectionSoon() {
        if (!syncing && !selectionDue) {
            selectionDue = true;
            Platform.runLater(this::reportSelection);
        }
    }

    private void reportSelection() {
        if (selectionDue) {
            selectionDue = false;
            model.selection().setAll(selectedMachines());
        }
    }

    private List<MachineViewModel> selectedMachines() {
        return machinesAmong(table.getSelectionModel().getSelectedItems().stream());
    }

    private List<MachineViewModel> visibleMachines() {
        return machinesAmong(rowNodes.stream().filter(Node::isVisible).map(TableRow::getItem));
    }

    private static List<MachineViewModel> machinesAmong(Stream<Object> rows) {
        return rows.filter(MachineViewModel.class::isInstance)
                .map(MachineViewModel.class::cast)
                .distinct()
                .toList();
    }

    private TableRow<Object> row() {
        TableRow<Object> row = new LazyRow();
        rowNodes.add(row);
        MachineDrag.from(
                row, () -> row.isSelected() && row.getItem() instanceof MachineViewModel machine ? machine.name() : "");
        row.setOnMouseClicked(event -> {
            if (event.getButton() == MouseButton.PRIMARY && row.getItem() instanceof Group group) {
                event.consume();
                toggle(group, row.getIndex());
            }
        });
        // The line between two rows belongs to no cell, and would ignore a click.
        row.setOnMousePressed(event -> {
            if (row.equals(event.getTarget())
                    && !row.isEmpty()
                    && !row.isSelected()
                    && !event.isShortcutDown()
                    && !event.isShiftDown()) {
                table.getSelectionModel().clearAndSelect(row.getIndex());
            }
        });
        row.itemProperty().subscribe((before, item) -> {
            row.pseudoClassStateChanged(GROUP, item instanceof Group);
            reportVisibleRowsSoon();
        });
        row.visibleProperty().subscribe((before, after) -> reportVisibleRowsSoon());
        return row;
    }

    private void reportVisibleRowsSoon() {
        if (!visibleRowsDue) {
            visibleRowsDue = true;
            Platform.runLater(() -> {
                visibleRowsDue = false;
                model.setVisibleRows(inView.getValue() ? visibleMachines() : List.of());
            });
        }
    }
}
