package org.virtloom.ui.performance;

import java.util.List;
import java.util.function.UnaryOperator;
import javafx.beans.property.StringProperty;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.widgets.Cards;
import org.virtloom.ui.widgets.Controls;
import org.virtloom.ui.widgets.Nodes;

/** The Performance tab. */
public final class PerformanceView extends VBox {
    private static final int CARD_WIDTH = 310;

    public PerformanceView(PerformanceViewModel model) {
        Region ranges = Controls.segments(
                "range",
                List.of(PerformanceViewModel.Range.values()),
                range -> Messages.of("performance.range", range),
                model.range);
        Node askGuest = Nodes.shownWhen(
                model.guestMemoryMissing(),
                Controls.explained(model.startMemoryReports(), Feather.ACTIVITY, "flat", "small", "accent"));
        HBox bar = Nodes.row(
                ranges,
                devices(
                        "disk-choice",
                        Messages.get("performance.allDisks"),
                        model.disks,
                        model.disk,
                        UnaryOperator.identity()),
                devices(
                        "nic-choice",
                        Messages.get("performance.allInterfaces"),
                        model.nics,
                        model.nic,
                        model::nicLabel),
                Nodes.spacer(),
                askGuest);
        Cards cards = new Cards(CARD_WIDTH);
        for (ChartKind kind : ChartKind.values()) {
            cards.getChildren()
                    .add(Nodes.named(
                            "chart-" + Words.of(kind),
                            new ChartCard(Messages.of("performance.chart", kind), kind.scale(), model.chart(kind))));
        }
        ScrollPane scroller = Nodes.scrolling(cards);
        scroller.setFitToHeight(true);
        getChildren().addAll(Nodes.styled(bar, "tab-bar"), Nodes.growing(scroller));
    }

    private static Node devices(
            String id, String all, ObservableList<String> choices, StringProperty chosen, UnaryOperator<String> label) {
        ComboBox<String> box = Controls.choice(
                id, choices, device -> device.equals(PerformanceViewModel.TOTAL) ? all : label.apply(device), chosen);
        box.setAccessibleText(all);
        box.setPrefWidth(150);
        return box;
    }
}
