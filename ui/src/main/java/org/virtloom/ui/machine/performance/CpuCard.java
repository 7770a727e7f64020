package org.virtloom.ui.machine.performance;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.layout.Background;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;

/** The latest use of many CPUs. The legend sums them up, or gives the figures of the one under the pointer. */
public final class CpuCard extends VBox {
    private static final int HEAT_STEPS = 7;

    private final CpuGrid.Look look;
    private final ObservableValue<CpuData> data;
    private final CpuGrid grid;
    private final Label subject = Nodes.label("", "muted", "small-text", "chart-subject");
    private final Label used = Nodes.label("", "small-text");
    private final Label steal = Nodes.label("", "small-text");

    CpuCard(String title, CpuGrid.Look look, ObservableValue<CpuData> data) {
        this.look = look;
        this.data = data;
        getStyleClass().addAll("panel", "chart-card");
        Label usedInk = Nodes.label("●", "ink-0");
        Label stealInk = Nodes.label("●", "ink-1");
        used.setGraphic(usedInk);
        steal.setGraphic(stealInk);
        HBox legend = Nodes.styled(
                look == CpuGrid.Look.BARS ? Nodes.row(used, steal) : Nodes.row(used, Nodes.spacer(), heatKey(usedInk)),
                "legend");
        grid = new CpuGrid(
                look,
                new CpuGrid.Inks(usedInk.textFillProperty(), stealInk.textFillProperty(), subject.textFillProperty()));
        grid.setPrefHeight(ChartCard.CHART_HEIGHT);
        grid.pointed.subscribe((before, after) -> showValues());
        VBox figures = Nodes.styled(new VBox(legend, Nodes.growing(grid)), "chart-figures");
        VBox absence = Nodes.styled(new VBox(), "card-message");
        getChildren()
                .addAll(
                        Nodes.row(Nodes.unshrinkable(Nodes.label(title, "panel-title")), Nodes.spacer(), subject),
                        Nodes.growing(new StackPane(figures, absence)));
        data.map(CpuData::absence)
                .subscribe(problem -> absence.getChildren()
                        .setAll(
                                Nodes.paragraph(problem.cause().toString(), "muted", "chart-absence"),
                                Controls.detailsButton(problem.detail())));
        data.subscribe(current -> {
            figures.setVisible(!current.cpus().isEmpty());
            absence.setVisible(current.cpus().isEmpty());
            grid.show(current.cpus());
            showValues();
        });
        grid.accessibleTextProperty()
                .bind(Bindings.concat(
                        title, " ", subject.textProperty(), " ", used.textProperty(), " ", steal.textProperty()));
    }

    /** The figures that are drawn. */
    public List<CpuData.Cpu> cpus() {
        return data.getValue().cpus();
    }

    private void showValues() {
        List<CpuData.Cpu> cpus = cpus();
        int index = grid.pointed.get();
        boolean bars = look == CpuGrid.Look.BARS;
        if (cpus.isEmpty()) {
            subject.setText("");
        } else if (index != CpuGrid.NONE && index < cpus.size()) {
            CpuData.Cpu cpu = cpus.get(index);
            show(
                    bars
                            ? Messages.get("performance.vcpu", cpu.number())
                            : Messages.get("performance.hostCpu", cpu.number()),
                    cpu.used(),
                    cpu.steal());
        } else if (bars) {
            show(
                    Messages.get("performance.meanOfVcpus", cpus.size()),
                    data.getValue().mean(CpuData.Cpu::used),
                    data.getValue().mean(CpuData.Cpu::steal));
        } else {
            CpuData.Cpu busiest = Collections.max(cpus, Comparator.comparingDouble(CpuData.Cpu::used));
            show(Messages.get("performance.busiest", cpus.size(), busiest.number()), busiest.used(), Double.NaN);
        }
    }

    private void show(String whose, double usedShare, double stealShare) {
        subject.setText(whose);
        used.setText(figure(Metric.VCPU_TIME, usedShare));
        steal.setText(look == CpuGrid.Look.BARS ? figure(Metric.VCPU_DELAY, stealShare) : "");
    }

    private static String figure(Metric metric, double share) {
        String name = Messages.of("performance.metric", metric);
        return Double.isNaN(share)
                ? Messages.get("performance.lineNotReported", name)
                : Messages.get("performance.value", name, Units.percent(share));
    }

    private static HBox heatKey(Label ink) {
        HBox steps = Nodes.styled(new HBox(), "heat-scale");
        for (int step = 0; step <= HEAT_STEPS; step++) {
            Region swatch = Nodes.growing(new Region());
            swatch.backgroundProperty().bind(ink.textFillProperty().map(Background::fill));
            swatch.setOpacity(CpuGrid.strength((double) step / HEAT_STEPS));
            steps.getChildren().add(swatch);
        }
        return Nodes.styled(
                Nodes.row(Nodes.label(Units.number(0), "muted"), steps, Nodes.label(Units.percent(100), "muted")),
                "heat-key");
    }
}
