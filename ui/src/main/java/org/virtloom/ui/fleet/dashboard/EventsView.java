package org.virtloom.ui.fleet.dashboard;

import java.util.function.Function;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.css.PseudoClass;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;

/** The event log. */
public final class EventsView extends VBox {
    private static final int ROW_HEIGHT = 30;
    private static final PseudoClass BAD = PseudoClass.getPseudoClass("bad");

    private final TableView<ActivityLog.Entry> table;

    public EventsView(EventsViewModel model) {
        TextField filter = Nodes.named("event-filter", Nodes.growing(new TextField()));
        filter.setPromptText(Messages.get("fleet.events.filter"));
        filter.setAccessibleText(filter.getPromptText());
        model.filter.bind(filter.textProperty());
        table = Nodes.named("events", new TableView<>(model.entries));
        table.setAccessibleText(Messages.get("resources.page.EVENTS"));
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_LAST_COLUMN);
        table.setPlaceholder(Nodes.label(Messages.get("fleet.events.none"), "muted"));
        addColumn(Messages.get("fleet.events.time"), 190, entry -> Units.dateAndTime(entry.epochMillis()));
        addColumn(Messages.get("machines.column.HOST"), 150, ActivityLog.Entry::host);
        addColumn(Messages.get("migration.batch.machine"), 200, ActivityLog.Entry::machine);
        addColumn(Messages.get("fleet.events.event"), 400, ActivityLog.Entry::text);
        getChildren()
                .addAll(
                        Nodes.styled(
                                Nodes.row(
                                        filter,
                                        Nodes.unshrinkable(Controls.checkBox(
                                                "trouble-only",
                                                Messages.get("fleet.events.trouble"),
                                                model.troubleOnly)),
                                        Controls.button(model.export(), "small")),
                                "table-bar"),
                        Nodes.growing(table));
    }

    private void addColumn(String title, int width, Function<ActivityLog.Entry, String> text) {
        TableColumn<ActivityLog.Entry, ActivityLog.Entry> column = new TableColumn<>(title);
        column.setPrefWidth(width);
        column.setSortable(false);
        column.setCellValueFactory(row -> new ReadOnlyObjectWrapper<>(row.getValue()));
        column.setCellFactory(unused -> {
            TableCell<ActivityLog.Entry, ActivityLog.Entry> cell = new TableCell<>();
            cell.textProperty().bind(cell.itemProperty().map(text));
            cell.itemProperty()
                    .subscribe(entry -> cell.pseudoClassStateChanged(
                            BAD, entry != null && entry.kind().isTrouble()));
            return cell;
        });
        table.getColumns().add(column);
    }
}
