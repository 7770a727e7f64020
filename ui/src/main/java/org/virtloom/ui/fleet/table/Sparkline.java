package org.virtloom.ui.fleet.table;

import java.util.List;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import org.virtloom.model.stats.Point;
import org.virtloom.ui.kit.widgets.Nodes;

/** The last percentages of a series as a small area chart. A canvas, since a table has many. */
final class Sparkline extends Region {
    static final int POINTS = 30;

    private static final double HEIGHT = 18;
    // Half a pixel.
    private static final double PERCENT_OF_A_STEP = 3;

    private final Canvas canvas = new Canvas();

    // A canvas cannot be styled, so this invisible label gets the colour from the stylesheet.
    private final Label ink = Nodes.label("", "sparkline-ink");
    private List<Point> points = List.of();
    private List<Long> drawn = List.of();

    Sparkline() {
        setPrefSize(0, HEIGHT);
        setMaxHeight(HEIGHT);
        canvas.setManaged(false);
        Nodes.setShown(ink, false);
        ink.textFillProperty().subscribe((before, after) -> draw());
        widthProperty().subscribe((before, after) -> draw());
        getChildren().addAll(canvas, ink);
    }

    // Drawing a canvas is costly, and the line of a machine that idles stays the same.
    void show(List<Point> latest) {
        points = latest;
        if (!steps(latest).equals(drawn)) {
            draw();
        }
    }

    private static List<Long> steps(List<Point> points) {
        return points.stream()
                .map(point -> point.isGap() ? -1 : Math.round(point.value() / PERCENT_OF_A_STEP))
                .toList();
    }

    private void draw() {
        drawn = steps(points);
        canvas.setWidth(getWidth());
        canvas.setHeight(HEIGHT);
        GraphicsContext graphics = canvas.getGraphicsContext2D();
        graphics.clearRect(0, 0, getWidth(), HEIGHT);
        graphics.setFill(ink.getTextFill());
        graphics.setStroke(ink.getTextFill());
        graphics.setLineWidth(1.2);
        int start = 0;
        for (int index = 0; index <= points.size(); index++) {
            if (index == points.size() || points.get(index).isGap()) {
                drawRun(graphics, start, index);
                start = index + 1;
            }
        }
    }

    private void drawRun(GraphicsContext graphics, int start, int end) {
        int count = end - start;
        if (count < 2) {
            return;
        }
        double[] xs = new double[count + 2];
        double[] ys = new double[count + 2];
        for (int index = 0; index < count; index++) {
            xs[index] = getWidth() * (POINTS - points.size() + start + index) / (POINTS - 1);
            ys[index] = HEIGHT - 1 - (HEIGHT - 2) * points.get(start + index).value() / 100;
        }
        xs[count] = xs[count - 1];
        xs[count + 1] = xs[0];
        ys[count] = HEIGHT;
        ys[count + 1] = HEIGHT;
        graphics.setGlobalAlpha(0.18);
        graphics.fillPolygon(xs, ys, count + 2);
        graphics.setGlobalAlpha(1);
        graphics.strokePolyline(xs, ys, count);
    }
}
