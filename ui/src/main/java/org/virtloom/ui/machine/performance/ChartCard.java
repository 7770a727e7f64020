package org.virtloom.ui.machine.performance;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.stats.Point;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Nodes;

/** A chart with its title and legend. The legend shows the latest values, or those under the pointer. */
public final class ChartCard extends VBox {
    static final int CHART_HEIGHT = 78;
    private static final int MOST_LINES = 3;

    private final Scale scale;
    private final ObservableValue<ChartData> data;
    private final TimeChart chart;
    private final Label time = Nodes.label("", "muted", "small-text", "chart-time");
    private final Label subject = Nodes.label("", "muted", "small-text", "chart-subject");
    private final Label absence = Nodes.paragraph("", "muted", "chart-absence");
    private final List<Label> legend = new ArrayList<>();

    public ChartCard(String title, Scale scale, ObservableValue<ChartData> data) {
        this.scale = scale;
        this.data = data;
        getStyleClass().addAll("panel", "chart-card");
        FlowPane keys = Nodes.styled(new FlowPane(), "legend");
        List<Label> inks = new ArrayList<>();
        for (int index = 0; index < MOST_LINES; index++) {
            Label key = Nodes.label("", "small-text");
            inks.add(Nodes.label("●", "ink-" + index));
            key.setGraphic(inks.get(index));
            legend.add(key);
        }
        keys.getChildren().addAll(legend);
        chart = new TimeChart(scale, inks.stream().map(Label::textFillProperty).toList(), time.textFillProperty());
        chart.setPrefHeight(CHART_HEIGHT);
        chart.pointerTime().subscribe((before, after) -> showValues());
        getChildren()
                .addAll(
                        Nodes.row(Nodes.unshrinkable(Nodes.label(title, "panel-title")), Nodes.spacer(), time, subject),
                        Nodes.growing(new StackPane(
                                Nodes.styled(new VBox(keys, Nodes.growing(chart)), "chart-figures"), absence)));
        data.subscribe(current -> {
            absence.setText(current.absence());
            subject.setText(current.subject());
            Nodes.setShown(subject, !current.subject().isEmpty());
            chart.setVisible(current.absence().isEmpty());
            absence.setVisible(!chart.isVisible());
            chart.show(current);
            showValues();
            setAccessibleText(title + " " + legend.stream().map(Label::getText).collect(Collectors.joining(", ")));
        });
    }

    /** The data that is drawn. */
    public org.jfree.data.xy.XYDataset dataset() {
        return chart.dataset();
    }

    private void showValues() {
        ChartData current = data.getValue();
        OptionalLong pointed = chart.pointerTime().getValue();
        time.setText("");
        for (int index = 0; index < legend.size(); index++) {
            Optional<ChartData.Line> line = current.lines().stream()
                    .skip(index)
                    .findFirst()
                    .filter(found -> found.hasData() || found.expected());
            Optional<Point> point = line.filter(ChartData.Line::hasData)
                    .flatMap(found -> found.near(pointed.orElse(current.toMillis())));
            Nodes.setShown(legend.get(index), line.isPresent());
            legend.get(index).setText(line.map(found -> key(found, point)).orElse(""));
            point.filter(found -> pointed.isPresent()).ifPresent(found -> {
                time.setText(current.timeText(found.epochMillis()));
                chart.markTime(found.epochMillis());
            });
        }
        pointed.ifPresent(at -> current.markNear(at)
                .ifPresent(mark -> time.setText(
                        Messages.get("performance.event", current.timeText(mark.epochMillis()), mark.text()))));
    }

    private String key(ChartData.Line line, Optional<Point> point) {
        return point.map(found -> Messages.get("performance.value", line.name(), scale.format(found.value())))
                .orElseGet(() -> Messages.get("performance.lineNotReported", line.name()));
    }
}
