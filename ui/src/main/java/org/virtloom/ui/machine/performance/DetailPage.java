package org.virtloom.ui.machine.performance;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;

/** The cards of the detailed page. */
final class DetailPage {
    private DetailPage() {}

    static List<Node> cards(DetailChartsViewModel model) {
        ObservableValue<Boolean> allVcpus =
                model.device(DetailChart.VCPU).chosen.map(String::isEmpty).orElse(true);
        String vcpus = Messages.of("performance.chart", DetailChart.VCPU);
        return List.of(
                Nodes.shownWhen(
                        allVcpus, Nodes.named("chart-vcpus", new CpuCard(vcpus, CpuGrid.Look.BARS, model.vcpus))),
                Nodes.shownWhen(allVcpus.map(all -> !all), chart(model, DetailChart.VCPU)),
                Nodes.named(
                        "chart-host_cpus",
                        new CpuCard(Messages.get("performance.hostCpus"), CpuGrid.Look.HEAT, model.hostCpus)),
                chart(model, DetailChart.HALT_POLLING),
                chart(model, DetailChart.CACHE),
                chart(model, DetailChart.MEMORY_BANDWIDTH),
                dirtyRate(model));
    }

    private static Node chart(DetailChartsViewModel model, DetailChart kind) {
        return Nodes.named(
                "chart-" + Words.of(kind),
                new ChartCard(Messages.of("performance.chart", kind), kind.scale, model.chart(kind)));
    }

    private static Node dirtyRate(DetailChartsViewModel model) {
        Label value = Nodes.label("", "big-figure");
        Label words = Nodes.paragraph("", "muted", "chart-absence");
        model.dirtyRate.subscribe(figure -> {
            value.setText(figure.value());
            Nodes.setShown(value, !figure.value().isEmpty());
            words.setText(figure.words());
        });
        VBox card = Cards.card(
                Nodes.row(
                        Nodes.label(Messages.get("performance.dirtyRateTitle"), "panel-title"),
                        Nodes.spacer(),
                        Controls.explained(
                                model.measureDirtyRate(), Feather.ACTIVITY, "flat", "small", "accent", "card-action")),
                Nodes.growing(Nodes.styled(new VBox(value, words), "card-message")));
        return Nodes.named("chart-dirty_rate", Nodes.styled(card, "chart-card"));
    }
}
