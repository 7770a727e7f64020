package org.virtloom.ui.machine.performance;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.kit.widgets.Nodes;

/** The chart marks as a text list, newest first, for keyboard users and for exported pictures. */
final class EventsCard extends VBox {
    private static final int ROW_HEIGHT = 22;

    private final ObservableValue<ChartData> data;

    EventsCard(ObservableValue<ChartData> data) {
        this.data = data;
        setId("chart-events");
        getStyleClass().addAll("panel", "chart-card");
        ListView<ActivityLog.Mark> list = Nodes.styled(new ListView<>(), "event-list");
        list.setAccessibleText(Messages.get("performance.events"));
        list.setPlaceholder(Nodes.paragraph(Messages.get("performance.noEvents"), "muted", "blank-text"));
        list.setFixedCellSize(ROW_HEIGHT);
        list.setPrefSize(0, ChartCard.CHART_HEIGHT);
        list.setCellFactory(unused -> cell());
        getChildren().addAll(Nodes.label(Messages.get("performance.events"), "panel-title"), Nodes.growing(list));
        data.subscribe((before, now) -> {
            if (!before.marks().equals(now.marks()) || before.hasDates() != now.hasDates()) {
                show(list, now);
            }
        });
        show(list, data.getValue());
    }

    private static void show(ListView<ActivityLog.Mark> list, ChartData data) {
        List<ActivityLog.Mark> marks = new ArrayList<>(data.marks());
        Collections.reverse(marks);
        list.getItems().setAll(marks);
        list.refresh();
    }

    private ListCell<ActivityLog.Mark> cell() {
        ListCell<ActivityLog.Mark> cell = Nodes.styled(new ListCell<>(), "small-text");
        cell.setPrefWidth(0);
        cell.textProperty()
                .bind(cell.itemProperty()
                        .map(mark -> Messages.get(
                                "performance.event", data.getValue().timeText(mark.epochMillis()), mark.text())));
        cell.tooltipProperty().bind(cell.textProperty().map(Tooltip::new));
        cell.graphicProperty()
                .bind(cell.itemProperty()
                        .map(mark -> ChartData.isTrouble(mark)
                                ? Nodes.label("▲", "trouble-key")
                                : Nodes.label("■", "muted")));
        return cell;
    }
}
