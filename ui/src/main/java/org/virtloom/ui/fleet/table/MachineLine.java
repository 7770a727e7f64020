package org.virtloom.ui.fleet.table;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.geometry.Pos;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Series;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.StateText;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** A machine in the narrow list: its state's icon, its name, and its load or else what keeps it from running. */
final class MachineLine extends HBox {
    private static final int SPARKLINE_WIDTH = 36;

    private final FontIcon icon = Icons.of(Feather.CIRCLE, "toned");
    private final Label name = Nodes.label("", "machine-name");
    private final Label host = Nodes.unshrinkable(Nodes.label("", "muted", "small-text"));
    private final HBox hostRoom = Nodes.growing(new HBox(host));
    private final Sparkline sparkline = new Sparkline();
    private final Label figure = Nodes.unshrinkable(Nodes.label("", "cpu-figure", "small-text"));
    private final Label state = Nodes.label("", "toned", "small-text");

    MachineLine() {
        getStyleClass().add("machine-line");
        hostRoom.setPrefWidth(0);
        hostRoom.setMinWidth(0);
        hostRoom.setAlignment(Pos.CENTER_LEFT);
        // Hide the host name if it does not fit, since its first letters alone are useless.
        host.visibleProperty().bind(host.widthProperty().lessThanOrEqualTo(hostRoom.widthProperty()));
        sparkline.setPrefWidth(SPARKLINE_WIDTH);
        getChildren().addAll(icon, name, hostRoom, sparkline, figure, state);
    }

    void show(MachineViewModel machine, boolean withHost) {
        StateText text = machine.stateText();
        boolean running = text.look() == StateText.Look.RUNNING;
        boolean trouble = text.look() == StateText.Look.TROUBLE;
        StateBadge.show(icon, text.look());
        name.setText(machine.label());
        host.setText(withHost ? machine.host().name() : "");
        Nodes.setShown(sparkline, running);
        Nodes.setShown(figure, running);
        Nodes.setShown(state, !running);
        figure.setText(MachineColumn.CPU.text(machine));
        sparkline.show(running ? machine.history().latest(Series.total(Metric.CPU), Sparkline.POINTS) : List.of());
        state.setText((trouble || machine.isStale()) && !text.reason().isEmpty() ? text.reason() : text.state());
        Nodes.setTone(state, trouble ? Tone.BAD : Tone.NEUTRAL);
    }

    /** For screen readers: what the table's first columns would say. */
    static String words(MachineViewModel machine) {
        StateText state = machine.stateText();
        return Stream.of(
                        machine.label(),
                        machine.name(),
                        state.state(),
                        state.reason(),
                        machine.host().name())
                .filter(words -> !words.isEmpty())
                .distinct()
                .collect(Collectors.joining(" "));
    }
}
