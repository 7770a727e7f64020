package org.virtloom.ui.machine.devices;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;

/** A {@link DeviceTab}: its actions, its table, and more about the selected device. */
public final class DeviceTableView extends StackPane {
    private static final int ROW_HEIGHT = 30;
    /** Columns of this width may truncate their text. Narrower columns must show their text in full. */
    private static final int LONG_TEXT = 175;

    private final DeviceTab tab;
    private final DeviceTableViewModel model;

    // The items are keys, which stay the same when the XML is read again, so the selection is kept.
    private final TableView<String> table = new TableView<>();
    private final Map<DeviceTableViewModel.Column, TableColumn<String, DevicePair>> columns = new LinkedHashMap<>();
    private final Map<DeviceTableViewModel.Column, Double> widths = new HashMap<>();
    private final DeviceTableViewModel.Column status;
    private final Label detail = Nodes.paragraph("", "muted", "small-text", "device-detail");
    private boolean syncing;

    public DeviceTableView(String id, DeviceTab tab) {
        this.tab = tab;
        model = tab.table();
        table.setId(id);
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setPlaceholder(Nodes.label(tab.emptyText(), "muted"));
        tab.columns().forEach(column -> addColumn(column, device -> Tone.NEUTRAL));
        status = new DeviceTableViewModel.Column(
                Messages.get("devices.status"),
                180,
                false,
                device -> tab.status(device).text());
        addColumn(status, device -> tab.status(device).tone());
        table.setContextMenu(new ContextMenu());
        table.getSelectionModel().selectedItemProperty().subscribe((before, key) -> {
            if (!syncing) {
                model.selectedKey.set(Optional.ofNullable(key));
            }
        });
        Controls.openOnDoubleClickOrEnter(table, tab.actions().get(0).command());

        detail.setId(id + "-detail");
        detail.setMaxWidth(Double.MAX_VALUE);
        model.changed().changes().subscribe(unused -> {
            sync();
            fitColumns();
        });
        widthProperty().subscribe((before, after) -> fitColumns());
        FlowPane bar = Nodes.styled(new FlowPane(), "tab-bar", "table-bar", "device-actions");
        tab.additions().forEach(add -> bar.getChildren().add(Controls.explained(add, Feather.PLUS, "small")));
        tab.actions().forEach(action -> offer(action, bar));
        table.setMinHeight(2 * ROW_HEIGHT);
        getStylesheets().add(Themes.stylesheet("hardware"));
        getChildren().add(new BlankView(model.editor().config().blank(), new VBox(bar, Nodes.growing(table), detail)));
    }

    // Without a selection, use the first row, so that the buttons still show what is possible.
    private void offer(DeviceTab.Action action, FlowPane bar) {
        ObservableValue<Boolean> suits = model.changed()
                .changes()
                .map(unused -> model.selected()
                        .or(() -> model.rows().stream().findFirst())
                        .map(DevicePair::shown)
                        .filter(action.suits())
                        .isPresent());
        bar.getChildren()
                .add(Nodes.shownWhen(
                        suits, Controls.explained(action.command(), DeviceIcons.of(action.look()), "flat", "small")));
        MenuItem item = Controls.menuItem(action.command());
        item.visibleProperty().bind(suits);
        table.getContextMenu().getItems().add(item);
    }

    // Statistics that do not fit in the table are shown below it, for the selected device.
    private void fitColumns() {
        List<DeviceTableViewModel.Column> shown = new ArrayList<>(columns.keySet());
        if (model.rows().stream().allMatch(device -> tab.status(device).text().isEmpty())) {
            shown.remove(status);
        }
        for (String spare : tab.spareColumns()) {
            if (getWidth() > 0
                    && shown.stream()
                                    .mapToDouble(spec -> widths.computeIfAbsent(
                                            spec, unused -> Columns.widthFor(spec.title(), spec.width())))
                                    .sum()
                            > getWidth()) {
                shown.removeIf(column -> column.title().equals(spare));
            }
        }
        boolean reveals = columns.entrySet().stream()
                .anyMatch(entry ->
                        shown.contains(entry.getKey()) && !entry.getValue().isVisible());
        columns.forEach((spec, column) -> column.setVisible(shown.contains(spec)));
        if (reveals) {
            // With a fixed row height, JavaFX can leave a row without its cell for a column that has come back.
            table.refresh();
        }
        detail.setText(model.selected()
                .map(device -> (tab.detail(device) + "\n"
                                + tab.columns().stream()
                                        .filter(spec -> shown.stream()
                                                .noneMatch(
                                                        other -> other.title().equals(spec.title())))
                                        .map(spec -> Messages.get(
                                                "edit.formTitle",
                                                spec.title(),
                                                spec.text().apply(device)))
                                        .filter(words -> !tab.detail(device).contains(words))
                                        .collect(Collectors.joining("  ·  ")))
                        .strip())
                .orElse(""));
        Nodes.setShown(detail, !detail.getText().isEmpty());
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
        Columns.size(column, spec.width(), spec.width() >= LONG_TEXT ? LONG_TEXT * 2 / 3.0 : spec.width());
        boolean first = columns.isEmpty();
        columns.put(spec, column);
        column.setSortable(false);
        if (spec.figure()) {
            column.getStyleClass().add("figure");
        }
        column.setCellFactory(unused -> {
            TableCell<String, DevicePair> cell = new TableCell<>();
            // The end of a path says more than its beginning.
            cell.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
            FontIcon icon = Icons.of(Feather.BOX);
            Runnable paint = () -> {
                Optional<DevicePair> device = Optional.of(cell.getIndex())
                        .filter(index -> index >= 0 && index < table.getItems().size())
                        .flatMap(index -> model.row(table.getItems().get(index)));
                cell.setText(device.map(spec.text()).orElse(""));
                if (first) {
                    device.ifPresent(known -> icon.setIconCode(DeviceIcons.of(known.shown())));
                    cell.setGraphic(device.isPresent() ? icon : null);
                }
                Nodes.setTone(cell, device.map(tone).orElse(Tone.NEUTRAL));
            };
            cell.indexProperty().subscribe(index -> paint.run());
            // Tied to the scene, so that a cell that the table has dropped stops listening.
            model.changed().changes().when(cell.sceneProperty().isNotNull()).subscribe(change -> paint.run());
            return cell;
        });
        table.getColumns().add(column);
    }
}
