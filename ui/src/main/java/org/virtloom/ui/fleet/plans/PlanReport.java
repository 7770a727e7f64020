package org.virtloom.ui.fleet.plans;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.layout.VBox;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.LastBackups;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** A list of what a plan did or will do. */
final class PlanReport {
    private static final double WIDTH = 680;
    private static final double HEIGHT = 360;

    record Line(Tone tone, String heading, String text) {}

    private PlanReport() {}

    static void showForecast(Dialogs dialogs, Plan plan, Instant time, ObservableValue<Optional<List<Line>>> lines) {
        ListView<Line> list = list("plan-forecast", Messages.get("plans.preview.title", plan.name()));
        list.setPlaceholder(Nodes.label(Messages.get("plans.preview.loading"), "muted"));
        lines.subscribe(known -> list.getItems().setAll(known.orElse(List.of())));
        VBox content = Nodes.styled(
                new VBox(Nodes.paragraph(Messages.get("plans.preview.intro", LastBackups.minute(time))), list),
                "stack");
        content.setPrefWidth(WIDTH);
        dialogs.inform(list.getAccessibleText(), content);
    }

    static void showHistory(Dialogs dialogs, Plan plan, PlanHistory history) {
        ListView<Line> list = list("plan-history", Messages.get("plans.history.title", plan.name()));
        list.setPlaceholder(Nodes.label(Messages.get("plans.last.never"), "muted"));
        history.runs().stream()
                .filter(run -> !run.results().isEmpty())
                .forEach(run -> list.getItems()
                        .add(
                                0,
                                new Line(
                                        toneOf(run),
                                        Messages.get("plans.line", LastBackups.minute(run.started()), run.summary()),
                                        run.results().stream()
                                                .map(result -> result.line().toString())
                                                .collect(Collectors.joining("\n")))));
        dialogs.inform(list.getAccessibleText(), list);
    }

    static Tone toneOf(PlanRun run) {
        if (run.cancelled()) {
            return Tone.NEUTRAL;
        }
        return run.failed() ? Tone.BAD : Tone.GOOD;
    }

    static Node icon(Tone tone) {
        Node icon = Icons.of(Icons.forTone(tone), "toned");
        Nodes.setTone(icon, tone);
        return icon;
    }

    private static ListView<Line> list(String id, String title) {
        ListView<Line> list = Nodes.named(id, new ListView<>());
        list.setAccessibleText(title);
        list.setPrefSize(WIDTH, HEIGHT);
        list.setCellFactory(unused -> {
            ListCell<Line> cell = new ListCell<>();
            cell.setPrefWidth(0);
            cell.setStyle("-fx-cell-size: -1; -fx-padding: 8;");
            cell.graphicProperty().bind(cell.itemProperty().map(line -> {
                Label text = Nodes.paragraph(line.text);
                text.prefWidthProperty().bind(list.widthProperty().subtract(48));
                return new VBox(3, Nodes.row(icon(line.tone), Nodes.label(line.heading, "host-name")), text);
            }));
            return cell;
        });
        return list;
    }
}
