package org.virtloom.ui.machine.performance;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.VPos;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Region;
import javafx.scene.paint.Color;
import javafx.scene.paint.Paint;
import javafx.scene.text.Font;
import javafx.scene.text.TextAlignment;

/** A cell for each CPU. The pointer or the arrow keys select one. */
final class CpuGrid extends Region {
    /** How a cell shows its figures. */
    enum Look {
        /** Filled from below, with the steal time on top. */
        BARS,
        /** The stronger its colour, the more it is used. */
        HEAT
    }

    /** The stylesheet's colours. */
    record Inks(ObservableValue<Paint> used, ObservableValue<Paint> steal, ObservableValue<Paint> text) {}

    static final int NONE = -1;

    private static final double NARROWEST_BAR = 5;
    private static final double WIDEST_CELL = 44;
    private static final double NUMBER_HEIGHT = 14;
    private static final double DIGIT_WIDTH = 6.5;
    private static final double TRACK_OPACITY = 0.13;
    private static final Font FONT = Font.font(10);

    final IntegerProperty pointed = new SimpleIntegerProperty(NONE);

    private final Look look;
    private final Inks inks;
    private final Canvas canvas = new Canvas();
    private List<CpuData.Cpu> cpus = List.of();
    private int columns = 1;
    private double cellWidth = 1;
    private double cellHeight = 1;

    CpuGrid(Look look, Inks inks) {
        this.look = look;
        this.inks = inks;
        getStyleClass().add("cpu-grid");
        canvas.setManaged(false);
        getChildren().add(canvas);
        setFocusTraversable(true);
        Stream.of(inks.used(), inks.steal(), inks.text(), pointed)
                .forEach(source -> source.subscribe((before, after) -> requestLayout()));
        setOnMouseMoved(event -> pointed.set(cellAt(event.getX(), event.getY())));
        setOnMouseExited(event -> pointed.set(NONE));
        focusedProperty().subscribe((before, focused) -> pointed.set(focused && !cpus.isEmpty() ? 0 : NONE));
        setOnKeyPressed(this::step);
    }

    /** Most CPUs have a low load. The square root makes a low load look different from no load. */
    static double strength(double share) {
        return Math.sqrt(share);
    }

    void show(List<CpuData.Cpu> latest) {
        cpus = latest;
        requestLayout();
    }

    @Override
    protected void layoutChildren() {
        canvas.setWidth(getWidth());
        canvas.setHeight(getHeight());
        GraphicsContext pen = canvas.getGraphicsContext2D();
        pen.clearRect(0, 0, getWidth(), getHeight());
        if (cpus.isEmpty() || getWidth() < 1 || getHeight() < 1) {
            return;
        }
        arrange();
        pen.setFont(FONT);
        pen.setTextAlign(TextAlignment.CENTER);
        pen.setTextBaseline(VPos.CENTER);
        for (int index = 0; index < cpus.size(); index++) {
            draw(pen, index);
        }
    }

    private void arrange() {
        if (look == Look.BARS) {
            columns = divideUp(cpus.size(), divideUp(cpus.size(), Math.max(1, (int) (getWidth() / NARROWEST_BAR))));
        } else {
            // The largest cells that are about square.
            columns = IntStream.rangeClosed(1, cpus.size())
                    .boxed()
                    .max(Comparator.comparingDouble(
                            count -> Math.min(getWidth() / count, getHeight() / divideUp(cpus.size(), count))))
                    .orElse(1);
        }
        cellWidth = Math.min(WIDEST_CELL, getWidth() / columns);
        cellHeight = (getHeight() - (hasNumbersBelow() ? NUMBER_HEIGHT : 0)) / divideUp(cpus.size(), columns);
        if (look == Look.HEAT) {
            cellHeight = Math.min(WIDEST_CELL, cellHeight);
        }
    }

    private void draw(GraphicsContext pen, int index) {
        CpuData.Cpu cpu = cpus.get(index);
        int column = index % columns;
        int row = index / columns;
        double gap = Math.min(cellWidth, cellHeight) < 12 ? 1 : 2;
        double x = Math.floor(column * cellWidth);
        double y = Math.floor(row * cellHeight);
        double width = Math.max(1, Math.floor((column + 1) * cellWidth) - x - gap);
        double height = Math.max(1, Math.floor((row + 1) * cellHeight) - y - (look == Look.BARS ? 3 : gap));
        double numberWidth = DIGIT_WIDTH
                * Integer.toString(cpus.get(cpus.size() - 1).number()).length();
        String number = Integer.toString(cpu.number());
        ink(pen, inks.text(), TRACK_OPACITY).fillRect(x, y, width, height);
        if (look == Look.BARS) {
            double used = height * cpu.used() / 100;
            double steal = Double.isNaN(cpu.steal()) ? 0 : Math.min(height - used, height * cpu.steal() / 100);
            ink(pen, inks.used(), 1).fillRect(x, y + height - used, width, used);
            ink(pen, inks.steal(), 1).fillRect(x, y + height - used - steal, width, steal);
            int every = (int) Math.ceil((numberWidth + 3) / cellWidth);
            if (hasNumbersBelow() && index % every == 0 && x + width / 2 + numberWidth / 2 <= getWidth()) {
                ink(pen, inks.text(), 1).fillText(number, x + width / 2, getHeight() - NUMBER_HEIGHT / 2);
            }
        } else {
            double strength = strength(cpu.used() / 100);
            ink(pen, inks.used(), strength).fillRect(x, y, width, height);
            if (width >= numberWidth + 2 && height >= NUMBER_HEIGHT) {
                ink(pen, inks.text(), 1);
                if (strength > 0.15) {
                    pen.setFill((strength > 0.8) == isDark() ? Color.BLACK : Color.WHITE);
                }
                pen.fillText(number, x + width / 2, y + height / 2);
            }
        }
        if (index == pointed.get()) {
            pen.setGlobalAlpha(1);
            pen.setStroke(isDark() ? Color.WHITE : Color.BLACK);
            pen.strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
        }
    }

    private boolean isDark() {
        return inks.text().getValue() instanceof Color text && text.getBrightness() > 0.5;
    }

    private boolean hasNumbersBelow() {
        return look == Look.BARS && columns == cpus.size();
    }

    private int cellAt(double x, double y) {
        int column = (int) (x / cellWidth);
        int index = (hasNumbersBelow() ? 0 : (int) (y / cellHeight)) * columns + column;
        return column < columns && index < cpus.size() ? index : NONE;
    }

    private void step(KeyEvent event) {
        int step = switch (event.getCode()) {
            case LEFT -> -1;
            case RIGHT -> 1;
            case UP -> -columns;
            case DOWN -> columns;
            default -> 0;
        };
        if (step != 0) {
            pointed.set(Math.max(0, Math.min(cpus.size() - 1, pointed.get() + step)));
            event.consume();
        }
    }

    private static GraphicsContext ink(GraphicsContext pen, ObservableValue<Paint> ink, double opacity) {
        pen.setFill(ink.getValue());
        pen.setGlobalAlpha(opacity);
        return pen;
    }

    private static int divideUp(int count, int by) {
        return (count + by - 1) / by;
    }
}
