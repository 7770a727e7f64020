package org.virtloom.ui.fleet.bulk;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Sheet;

/** Lists the machines in an order that can be changed by keyboard or mouse, and then shows each one's result. */
final class OrderDialog {
    private static final int ROW_HEIGHT = 32;
    private static final int MOST_ROWS_IN_VIEW = 7;

    private final OrderViewModel model;
    private final ListView<BulkRow> list;
    private final ObservableValue<Number> changes;

    private OrderDialog(OrderViewModel model) {
        this.model = model;
        changes = model.changed.changes();
        list = Nodes.named("order-rows", new ListView<>(model.rows));
    }

    static Sheet show(Dialogs dialogs, OrderViewModel model) {
        return new OrderDialog(model).show(dialogs);
    }

    private Sheet show(Dialogs dialogs) {
        setUpList();
        FormGrid fields = new FormGrid();
        model.options.fields().forEach(field -> FormDialog.addField(fields, field, model.changed));
        fields.disableProperty().bind(whether(() -> model.isRunning() || model.isComplete()));
        Label status = Nodes.named("order-status", Nodes.growing(Nodes.paragraph("")));
        status.textProperty().bind(changes.map(unused -> model.statusLine()));
        VBox content = Nodes.styled(
                new VBox(
                        Nodes.growing(list),
                        Nodes.row(
                                status,
                                Nodes.shownWhen(
                                        whether(() -> !model.isRunning() && !model.isComplete()), moveButtons()),
                                Nodes.shownWhen(
                                        whether(() -> model.isRunning() && !model.isStopping()), small(model.stop())),
                                Nodes.shownWhen(whether(model::isStopping), small(model.stopWaiting()))),
                        fields),
                "stack");
        content.setPrefWidth(800);
        Sheet sheet = dialogs.create(model.title(), content);
        sheet.addCancel("")
                .textProperty()
                .bind(changes.map(
                        unused -> model.hasBegun() ? Messages.get("common.close") : Messages.get("common.cancel")));
        addRun(sheet::addDefault, false);
        if (!model.options.starting) {
            addRun(sheet::addDestructive, true);
        }
        sheet.show();
        list.requestFocus();
        return sheet;
    }

    private void addRun(Function<Command, Button> add, boolean forcing) {
        Command run = model.run(forcing);
        Nodes.shownWhen(
                        whether(() -> !model.isRunning() && !model.isComplete() && model.options.forces() == forcing),
                        add.apply(run))
                .textProperty()
                .bind(changes.map(unused -> model.hasBegun() ? Messages.get("order.continue") : run.label()));
    }

    private void setUpList() {
        list.setAccessibleText(Messages.get("order.list"));
        list.setAccessibleHelp(Messages.get("order.howToMove"));
        list.setFixedCellSize(ROW_HEIGHT);
        list.setPrefHeight(ROW_HEIGHT * Math.max(3, Math.min(MOST_ROWS_IN_VIEW, model.rows.size())) + 4);
        list.setCellFactory(unused -> cell());
        list.getSelectionModel().selectFirst();
        list.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.isAltDown() && (event.getCode() == KeyCode.UP || event.getCode() == KeyCode.DOWN)) {
                moveTo(selected() + (event.getCode() == KeyCode.UP ? -1 : 1));
                event.consume();
            }
        });
        // The press has selected the row, which then follows the pointer.
        list.addEventFilter(MouseEvent.DRAG_DETECTED, event -> {
            if (Nodes.isInside(event.getTarget(), ListCell.class::isInstance)) {
                list.startFullDrag();
            }
        });
    }

    private ListCell<BulkRow> cell() {
        ListCell<BulkRow> cell = new ListCell<>();
        cell.setOnMouseDragOver(event -> moveTo(Math.min(cell.getIndex(), model.rows.size() - 1)));
        cell.setPrefWidth(0);
        Label place = Nodes.label("", "muted");
        place.setMinWidth(24);
        place.textProperty().bind(cell.indexProperty().add(1).asString());

        cell.graphicProperty()
                .bind(cell.itemProperty()
                        .flatMap(row -> row.status.map(status -> {
                            HBox line = BulkDialog.line(row, status);
                            line.getChildren().add(0, place);

                            return line;
                        })));
        cell.accessibleTextProperty()
                .bind(cell.itemProperty()
                        .flatMap(row -> row.status.map(
                                status -> Messages.get("order.cause", row.machine.name(), status.text()))));
        return cell;
    }

    private Node moveButtons() {
        return Nodes.unshrinkable(Nodes.row(
                Controls.iconButton(moveBy(-1, "order-up", Messages.get("order.up")), Feather.ARROW_UP),
                Controls.iconButton(moveBy(1, "order-down", Messages.get("order.down")), Feather.ARROW_DOWN),
                small(Command.always("order-reverse", Messages.get("order.reverse"), model::reverse))));
    }

    private Command moveBy(int step, String id, String label) {
        return new Command(
                id,
                label,
                Bindings.createStringBinding(
                        () -> model.canMove(selected(), selected() + step) ? "" : Messages.get("order.cannotMove"),
                        changes,
                        list.getSelectionModel().selectedIndexProperty()),
                () -> moveTo(selected() + step));
    }

    private void moveTo(int place) {
        if (model.canMove(selected(), place)) {
            model.move(selected(), place);
            list.getSelectionModel().clearAndSelect(place);
            if (list.lookup(".virtual-flow") instanceof VirtualFlow<?> flow) {
                flow.scrollTo(place);
            }
        }
    }

    private int selected() {
        return list.getSelectionModel().getSelectedIndex();
    }

    private ObservableValue<Boolean> whether(BooleanSupplier condition) {
        return changes.map(unused -> condition.getAsBoolean());
    }

    private static Node small(Command command) {
        return Nodes.unshrinkable(Controls.button(command, "small"));
    }
}
