package org.virtloom.ui.machine.editing;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.geometry.VPos;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.control.Label;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Pane;
import javafx.scene.paint.Color;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.ui.kit.widgets.Nodes;

/** A host's CPUs as cells to click or drag across. One canvas, since a host can have thousands. */
final class CpuGrid extends Pane {
    private static final int COLUMNS = 8;
    private static final int CELL_WIDTH = 42;
    private static final int CELL_HEIGHT = 24;

    // A canvas beyond this height fails on some graphics cards, so large hosts get more, narrower columns.
    private static final int MOST_ROWS = 128;

    private final CpuSet online;
    private final Supplier<CpuSet> chosen;
    private final Canvas canvas;
    private final int columns;
    private final Label on = Nodes.label("", "cpu-on");
    private final Label off = Nodes.label("", "cpu-off");
    private CpuSet atPress = CpuSet.NONE;
    private int pressed;

    CpuGrid(CpuSet online, Supplier<CpuSet> chosen, Consumer<CpuSet> choose) {
        this.online = online;
        this.chosen = chosen;
        columns = online.length() <= COLUMNS * MOST_ROWS
                ? COLUMNS
                : COLUMNS * Math.floorDiv(online.length() + COLUMNS * MOST_ROWS - 1, COLUMNS * MOST_ROWS);
        canvas = new Canvas(columns * CELL_WIDTH, Math.ceil((double) online.length() / columns) * CELL_HEIGHT);
        for (Label ink : List.of(on, off)) {
            Nodes.setShown(ink, false);
            ink.textFillProperty().subscribe((before, after) -> draw());
        }
        canvas.setOnMousePressed(event -> {
            atPress = chosen.get();
            pressed = cpuAt(event);
            choose.accept(sweptTo(pressed));
        });
        canvas.setOnMouseDragged(event -> choose.accept(sweptTo(cpuAt(event))));
        getChildren().addAll(canvas, on, off);
    }

    void draw() {
        CpuSet cpus = chosen.get();
        GraphicsContext graphics = canvas.getGraphicsContext2D();
        graphics.clearRect(0, 0, canvas.getWidth(), canvas.getHeight());
        graphics.setFont(javafx.scene.text.Font.font(11));
        graphics.setTextAlign(javafx.scene.text.TextAlignment.CENTER);
        graphics.setTextBaseline(VPos.CENTER);
        for (int cpu = 0; cpu < online.length(); cpu++) {
            double x = cpu % columns * CELL_WIDTH;
            double y = Math.floorDiv(cpu, columns) * CELL_HEIGHT;
            graphics.setFill((cpus.contains(cpu) ? on : off).getTextFill());
            graphics.setGlobalAlpha(cpus.contains(cpu) ? 1 : 0.1);
            graphics.fillRect(x, y, CELL_WIDTH - 3, CELL_HEIGHT - 3);
            graphics.setGlobalAlpha(online.contains(cpu) ? 1 : 0.25);
            graphics.setFill(cpus.contains(cpu) ? Color.WHITE : off.getTextFill());
            graphics.fillText(Integer.toString(cpu), x + (CELL_WIDTH - 3) / 2.0, y + (CELL_HEIGHT - 3) / 2.0);
        }
    }

    private CpuSet sweptTo(int cpu) {
        CpuSet swept = atPress.with(pressed, cpu, !atPress.contains(pressed));
        for (int passed = Math.min(pressed, cpu); passed <= Math.max(pressed, cpu); passed++) {
            swept = online.contains(passed) ? swept : swept.with(passed, passed, false);
        }
        return swept;
    }

    private int cpuAt(MouseEvent event) {
        int column = Math.max(0, Math.min(columns - 1, (int) (event.getX() / CELL_WIDTH)));
        return Math.min(online.length() - 1, Math.max(0, (int) (event.getY() / CELL_HEIGHT)) * columns + column);
    }
}
