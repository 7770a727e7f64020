package org.virtloom.ui.fleet.bulk;

import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Sheet;

/** Lists what will happen to each machine, and then what did. */
final class BulkDialog {
    private static final int ROW_HEIGHT = 32;

    private BulkDialog() {}

    static Sheet show(Dialogs dialogs, BulkViewModel model) {
        ObservableValue<Number> changes = model.changed.changes();
        ListView<BulkRow> list =
                Nodes.named("bulk-rows", new ListView<>(FXCollections.observableArrayList(model.rows)));
        list.setAccessibleText(model.title());
        list.setFixedCellSize(ROW_HEIGHT);
        list.setCellFactory(unused -> {
            ListCell<BulkRow> cell = new ListCell<>();
            cell.setPrefWidth(0);
            cell.graphicProperty()
                    .bind(cell.itemProperty().flatMap(row -> row.status.map(status -> line(row, status))));
            return cell;
        });
        list.setPrefHeight(ROW_HEIGHT * Math.max(3, Math.min(9, model.rows.size())) + 4);
        FormGrid fields = new FormGrid();
        model.action.fields().forEach(field -> FormDialog.addField(fields, field, model.changed));
        fields.disableProperty().bind(changes.map(unused -> model.isRunning()));
        Label statusLine = Nodes.named("bulk-standing", Nodes.growing(Nodes.label("")));
        statusLine.textProperty().bind(changes.map(unused -> model.statusLine()));
        VBox content = Nodes.styled(new VBox(), "stack");
        if (!model.action.warning().isEmpty()) {
            content.getChildren().add(NoticesView.banner(Tone.WARNING, Nodes.paragraph(model.action.warning())));
        }
        Nodes.setShown(fields, !model.action.fields().isEmpty());
        content.getChildren()
                .addAll(
                        fields,
                        Nodes.growing(list),
                        Nodes.row(
                                statusLine,
                                Nodes.spacer(),
                                Nodes.shownWhen(
                                        changes.map(unused -> model.isRunning()),
                                        Controls.button(model.stop(), "small")),
                                Nodes.shownWhen(
                                        changes.map(
                                                unused -> !model.isRunning() && model.count(BulkRow.State.FAILED) > 0),
                                        Controls.button(model.retry(), "small"))));
        content.setPrefWidth(760);

        Sheet sheet = dialogs.create(model.title(), content);
        sheet.addCancel("")
                .textProperty()
                .bind(changes.map(
                        unused -> model.hasBegun() ? Messages.get("common.close") : Messages.get("common.cancel")));
        Nodes.shownWhen(
                changes.map(unused -> !model.hasBegun()),
                model.action.warning().isEmpty()
                        ? sheet.addDefault(model.start())
                        : sheet.addDestructive(model.start()));
        sheet.show();
        return sheet;
    }

    static HBox line(BulkRow row, BulkRow.Status status) {
        Label name = Nodes.label(row.machine.name());
        Label host = Nodes.label(row.machine.host().name(), "muted");
        name.setPrefWidth(190);
        host.setPrefWidth(110);
        Label text = Nodes.growing(
                Nodes.label(status.text().replace('\n', ' '), row.is(BulkRow.State.SKIPPED) ? "muted" : "bulk-status"));
        text.setPrefWidth(0);
        text.setTooltip(new Tooltip(status.text()));
        text.setGraphic(Icons.of(
                switch (status.state()) {
                    case SKIPPED -> Feather.MINUS_CIRCLE;
                    case READY, WAITING -> Feather.CIRCLE;
                    case WORKING -> Feather.ACTIVITY;
                    case DONE, FAILED -> Icons.forTone(status.state().tone);
                },
                "toned"));
        Nodes.setTone(text.getGraphic(), status.state().tone);
        return Nodes.row(name, host, text, Controls.detailsButton(status.detail()));
    }
}
