package org.virtloom.ui.machine.devices;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** A {@link DeviceTab}: its actions, its table, and more about the selected device. */
public final class DeviceTableView extends StackPane {
    private static final int ROW_HEIGHT = 30;

    private final DeviceTab tab;
    private final DeviceTableViewModel model;

    // The items are keys, which outlive each new reading of the XML, and so the selection does too.
    private final TableView<String> table = new TableView<>();
    private boolean syncing;

    public DeviceTableView(String id, DeviceTab tab) {
        this.tab = tab;
        model = tab.table();
        table.setId(id);
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setPlaceholder(Nodes.label(tab.emptyText(), "muted"));
        tab.columns().forEach(column -> addColumn(column, device -> Tone.NEUTRAL));
        addColumn(
                new DeviceTableViewModel.Column(
                        Messages.get("devices.status"),
                        170,
                        false,
                        device -> tab.status(device).text()),
                device -> tab.status(device).tone());
        table.setContextMenu(new ContextMenu(tab.actions().stream()
                .map(action -> Controls.menuItem(action.command()))
                .toArray(MenuItem[]::new)));
        table.getSelectionModel().selectedItemProperty().subscribe((before, key) -> {
            if (!syncing) {
                model.selectedKey.set(Optional.ofNullable(key));
            }
        });
        Controls.openOnDoubleClickOrEnter(table, tab.actions().get(0).command());

        Label detail = Nodes.named(id + "-detail", Nodes.paragraph("", "muted", "small-text", "device-detail"));
        detail.setMaxWidth(Double.MAX_VALUE);
        model.changed().changes().subscribe(unused -> {
            sync();
            detail.setText(model.selected().map(tab::detail).orElse(""));
            Nodes.setShown(detail, !detail.getText().isEmpty());
        });
        HBox bar = Nodes.styled(Nodes.row(additions()), "tab-bar", "table-bar");
        tab.actions()
                .forEach(action -> bar.getChildren()
                        .add(Controls.explained(action.command(), icon(action.look()), "flat", "small")));
        table.setMinHeight(2 * ROW_HEIGHT);
        getChildren().add(new BlankView(model.editor().config().blank(), new VBox(bar, Nodes.growing(table), detail)));
    }

    private Node additions() {
        List<Command> commands = tab.additions();
        if (commands.size() == 1) {
            return Controls.explained(commands.get(0), Feather.PLUS, "small");
        }
        MenuButton menu = Nodes.named("add-device", new MenuButton(Messages.get("edit.add"), Icons.of(Feather.PLUS)));
        commands.forEach(command -> menu.getItems().add(Controls.menuItem(command)));
        return menu;
    }

    private void sync() {
        List<String> keys = model.rows().stream().map(DevicePair::key).toList();
        syncing = true;
        if (!keys.equals(table.getItems())) {
            table.getItems().setAll(keys);
        }
        model.selectedKey
                .get()
                .ifPresentOrElse(table.getSelectionModel()::select, table.getSelectionModel()::clearSelection);
        syncing = false;
    }

    private void addColumn(DeviceTableViewModel.Column spec, Function<DevicePair, Tone> tone) {
        TableColumn<String, DevicePair> column = new TableColumn<>(spec.title());
        column.setPrefWidth(spec.width());
        column.setMinWidth(Math.min(spec.width(), 60));
        column.setSortable(false);
        if (spec.figure()) {
            column.getStyleClass().add("figure");
        }
        column.setCellFactory(unused -> {
            TableCell<String, DevicePair> cell = new TableCell<>();
            // The end of a path says more than its beginning.
            cell.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
            Runnable paint = () -> {
                Optional<DevicePair> device = Optional.of(cell.getIndex())
                        .filter(index -> index >= 0 && index < table.getItems().size())
                        .flatMap(index -> model.row(table.getItems().get(index)));
                cell.setText(device.map(spec.text()).orElse(""));
                Nodes.setTone(cell, device.map(tone).orElse(Tone.NEUTRAL));
            };
            cell.indexProperty().subscribe(index -> paint.run());
            // Tied to the scene, so that a cell that the table has dropped stops listening.
            model.changed().changes().when(cell.sceneProperty().isNotNull()).subscribe(change -> paint.run());
            return cell;
        });
        table.getColumns().add(column);
    }

    private static Ikon icon(DeviceTab.Look look) {
        return switch (look) {
            case EDIT -> Feather.EDIT_2;
            case XML -> Feather.CODE;
            case GROW -> Feather.MAXIMIZE_2;
            case LIMIT -> Feather.SLIDERS;
            case MEDIUM -> Feather.DISC;
            case EJECT -> Feather.LOG_OUT;
            case LINK -> Feather.LINK;
            case REMOVE -> Feather.TRASH_2;
        };
    }
}
