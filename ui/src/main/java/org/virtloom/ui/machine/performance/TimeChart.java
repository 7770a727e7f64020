package org.virtloom.ui.machine.performance;

import java.awt.BasicStroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.text.SimpleDateFormat;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.layout.Region;
import javafx.scene.paint.Color;
import javafx.scene.paint.Paint;
import javafx.scene.shape.Line;
import javafx.scene.shape.SVGPath;
import javafx.scene.text.Font;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.DateAxis;
import org.jfree.chart.axis.DateTickUnit;
import org.jfree.chart.axis.DateTickUnitType;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickUnitSource;
import org.jfree.chart.axis.TickUnits;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.fx.ChartCanvas;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.XYDataset;
import org.virtloom.model.stats.Point;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.kit.widgets.Nodes;

/** Lines over time, drawn by JFreeChart in the stylesheet's colours. */
final class TimeChart extends Region {
    private static final int TICK_FONT_SIZE = 11;
    private static final long SECONDS_SHOWN_UP_TO_MILLIS = 120_000;

    private static final long DAY_MILLIS = 86_400_000;

    private final Scale scale;
    private final List<? extends ObservableValue<Paint>> inks;
    private final ObservableValue<Paint> textInk;
    private final DateAxis times = new DateAxis();
    private final TickUnitSource usualTicks = times.getStandardTickUnits();
    private final NumberAxis values = new NumberAxis();
    private final XYLineAndShapeRenderer renderer = new LinesAndLonePoints();
    private final XYPlot plot = new XYPlot(new DefaultXYDataset(), times, values, renderer);
    private final JFreeChart chart = new JFreeChart(null, null, plot, false);
    private final ChartCanvas canvas = new ChartCanvas(chart);
    private final Line marker = Nodes.styled(new Line(), "chart-marker");
    private final SVGPath events = Nodes.styled(new SVGPath(), "chart-events");
    private final SVGPath troubles = Nodes.styled(new SVGPath(), "chart-troubles");
    private final ObjectProperty<OptionalLong> pointerTime = new SimpleObjectProperty<>(OptionalLong.empty());
    private List<ActivityLog.Mark> marks = List.of();
    private double pointerX = Double.NaN;

    TimeChart(Scale scale, List<? extends ObservableValue<Paint>> inks, ObservableValue<Paint> textInk) {
        this.scale = scale;
        this.inks = inks;
        this.textInk = textInk;
        chart.setNotify(false);
        configure();
        Stream.concat(inks.stream(), Stream.of(textInk))
                .forEach(ink -> ink.subscribe((before, after) -> requestLayout()));
        // The canvas's own zooming and panning make no sense on a chart that moves by itself.
        canvas.setMouseTransparent(true);
        canvas.setManaged(false);
        // The bridge from AWT sets a font only when it changes, and the canvas forgets it after each drawing.
        canvas.getGraphicsContext2D().setFont(Font.font(TICK_FONT_SIZE));
        marker.setManaged(false);
        marker.setVisible(false);
        setOnMouseMoved(event -> point(event.getX()));
        setOnMouseExited(event -> point(Double.NaN));
        setPickOnBounds(true);
        events.setManaged(false);
        troubles.setManaged(false);
        getChildren().addAll(events, troubles, canvas, marker);
    }

    XYDataset dataset() {
        return plot.getDataset();
    }

    ObservableValue<OptionalLong> pointerTime() {
        return pointerTime;
    }

    void show(ChartData data) {
        DefaultXYDataset dataset = new DefaultXYDataset();
        for (ChartData.Line line : data.lines()) {
            dataset.addSeries(line.name(), new double[][] {
                line.points().stream()
                        .mapToDouble(point -> (double) point.epochMillis())
                        .toArray(),
                line.points().stream().mapToDouble(Point::value).toArray()
            });
        }
        plot.setDataset(dataset);
        marks = data.marks();
        times.setRange((double) data.fromMillis(), (double) data.toMillis());
        times.setDateFormatOverride(new SimpleDateFormat(
                tickPattern(data.toMillis() - data.fromMillis()),
                CurrentLanguage.get().locale()));
        // Days are labelled at midnight, so that no two ticks have the same label.
        if (data.toMillis() - data.fromMillis() > DAY_MILLIS) {
            times.setStandardTickUnits(wholeDays());
        } else {
            times.setStandardTickUnits(usualTicks);
        }
        double ceiling = scale.ceiling(data.highest());
        // A little room, so that a line along an edge is not cut in half.
        values.setRange(-0.02 * ceiling, 1.03 * ceiling);
        values.setTickUnit(new NumberTickUnit(ceiling / 2) {
            private static final long serialVersionUID = 1L;

            @Override
            public String valueToString(double value) {
                return scale.format(Math.abs(value));
            }
        });
        requestLayout();
        point(pointerX);
    }

    void markTime(long epochMillis) {
        Rectangle2D area = dataArea();
        double x = Math.floor(
                        Math.max(area.getMinX(), times.valueToJava2D((double) epochMillis, area, RectangleEdge.BOTTOM)))
                + 0.5;
        marker.setStartX(x);
        marker.setEndX(x);
        marker.setStartY(area.getMinY());
        marker.setEndY(area.getMaxY());
    }

    /** Draw during layout, so that changes of data, size and colours cause only one drawing. */
    @Override
    protected void layoutChildren() {
        if (!isVisible()) {
            return;
        }
        for (int index = 0; index < inks.size(); index++) {
            renderer.setSeriesPaint(index, awt(inks.get(index), 1));
        }
        times.setTickLabelPaint(awt(textInk, 1));
        values.setTickLabelPaint(awt(textInk, 1));
        plot.setRangeGridlinePaint(awt(textInk, 0.25));
        canvas.setWidth(getWidth());
        canvas.setHeight(getHeight());
        canvas.draw();
        // Problems have their own shape, so that they are not shown by colour alone.
        events.setContent(outline(false, "m-2 -4h5v4h-2v%dh-1v-%<dh-2z"));
        troubles.setContent(outline(true, "m.5 -5l4.5 8h-4v%dh-1v-%<dh-4z"));
    }

    /** A shape at the top of each column of pixels that has a mark, with a line down from it. */
    private String outline(boolean trouble, String shape) {
        Rectangle2D area = dataArea();
        String pin = String.format(Locale.ROOT, shape, Math.max(0, (int) area.getHeight() - (trouble ? 3 : 0)));
        return marks.stream()
                .filter(mark -> ChartData.isTrouble(mark) == trouble)
                .map(mark -> (int) times.valueToJava2D((double) mark.epochMillis(), area, RectangleEdge.BOTTOM))
                .distinct()
                .map(x -> "M" + x + " " + (int) area.getMinY() + pin)
                .collect(Collectors.joining());
    }

    private void point(double x) {
        pointerX = x;
        Rectangle2D area = dataArea();
        boolean inside = x >= area.getMinX() && x <= area.getMaxX();
        marker.setVisible(inside);
        pointerTime.set(
                inside
                        ? OptionalLong.of((long) times.java2DToValue(x, area, RectangleEdge.BOTTOM))
                        : OptionalLong.empty());
    }

    private Rectangle2D dataArea() {
        return canvas.getRenderingInfo() == null
                ? new Rectangle2D.Double()
                : canvas.getRenderingInfo().getPlotInfo().getDataArea();
    }

    private void configure() {
        chart.setBackgroundPaint(null);
        plot.setBackgroundPaint(null);
        plot.setOutlineVisible(false);
        plot.setInsets(new RectangleInsets(5, 0, 0, 12));
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlineStroke(new BasicStroke(1));
        // A fixed width keeps the plot still when the figures on its axis change.
        AxisSpace space = new AxisSpace();
        space.setLeft(scale == Scale.PERCENT ? 42 : 66);
        plot.setFixedRangeAxisSpace(space);
        renderer.setAutoPopulateSeriesStroke(false);
        renderer.setDefaultStroke(new BasicStroke(1.6f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        renderer.setDefaultCreateEntities(false);
        renderer.setDrawSeriesLineAsPath(true);
        for (ValueAxis axis : List.of(times, values)) {
            axis.setAxisLineVisible(false);
            axis.setTickMarksVisible(false);
            axis.setTickLabelFont(
                    new java.awt.Font(Font.getDefault().getFamily(), java.awt.Font.PLAIN, TICK_FONT_SIZE));
        }
        values.setTickLabelInsets(new RectangleInsets(0, 0, 0, 6));
        times.setTickLabelInsets(new RectangleInsets(3, 16, 0, 16));
    }

    private static java.awt.Color awt(ObservableValue<Paint> ink, double opacity) {
        Color color = ink.getValue() instanceof Color plain ? plain : Color.GRAY;
        return new java.awt.Color(
                (float) color.getRed(), (float) color.getGreen(), (float) color.getBlue(), (float) opacity);
    }

    private static String tickPattern(long millis) {
        if (millis > DAY_MILLIS) {
            return "d MMM";
        }
        return millis <= SECONDS_SHOWN_UP_TO_MILLIS ? ":ss" : "HH:mm";
    }

    private static TickUnits wholeDays() {
        TickUnits units = new TickUnits();
        IntStream.of(1, 2, 3, 7, 10, 15).forEach(days -> units.add(new DateTickUnit(DateTickUnitType.DAY, days)));
        return units;
    }

    /**
     * A value between two gaps has no line, so it is drawn as a dot. The same applies to a short run in a month's
     * chart.
     */
    private static final class LinesAndLonePoints extends XYLineAndShapeRenderer {
        private static final long serialVersionUID = 1L;
        // A run that is shorter than this share of the axis would be less than a pixel long.
        private static final double SHORTEST_LINE = 0.004;

        LinesAndLonePoints() {
            super(true, false);
            setAutoPopulateSeriesShape(false);
            setDefaultShape(new Ellipse2D.Double(-1.5, -1.5, 3, 3));
        }

        @Override
        public boolean getItemShapeVisible(int series, int item) {
            XYDataset data = getPlot().getDataset();
            if (item + 1 < data.getItemCount(series) && !Double.isNaN(data.getYValue(series, item + 1))) {
                return false;
            }
            int first = item;
            while (first > 0 && !Double.isNaN(data.getYValue(series, first - 1))) {
                first--;
            }
            return data.getXValue(series, item) - data.getXValue(series, first)
                    < SHORTEST_LINE * getPlot().getDomainAxis().getRange().getLength();
        }
    }
}
