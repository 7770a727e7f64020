package org.virtloom.ui.kit.widgets;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;

/**
 * A grid with captions on the left and fields on the right. A row is hidden with its field. JavaFX's GridPane is not
 * used: it computes the height of a baseline-aligned field without its width, and so cuts off wrapped text.
 */
public final class FormGrid extends Pane {
    private static final double ROW_GAP = 8;
    private static final double CAPTION_GAP = 16;

    /** A row without a caption takes the full width. */
    private record Line(Optional<Label> caption, Node field) {}

    private final List<Line> lines = new ArrayList<>();
    private double leastCaptionWidth;
    private boolean captionsAtTop;

    public FormGrid() {
        getStyleClass().add("form");
    }

    public <N extends Node> N addField(String caption, N field) {
        Label label = Nodes.shownWhen(field.visibleProperty(), Nodes.label(caption, "muted", "caption-cell"));
        label.setLabelFor(field);
        lines.add(new Line(Optional.of(label), field));
        getChildren().addAll(label, field);
        return field;
    }

    public void addWide(Node content) {
        lines.add(new Line(Optional.empty(), content));
        getChildren().add(content);
    }

    /** For rows of plain text, which may run over several lines. Otherwise a caption is on its field's baseline. */
    public void alignCaptionsToTop() {
        captionsAtTop = true;
    }

    /** Keeps the fields in one place while rows come and go. */
    public void setLeastCaptionWidth(double width) {
        leastCaptionWidth = width;
    }

    @Override
    public Orientation getContentBias() {
        return Orientation.HORIZONTAL;
    }

    @Override
    protected double computeMinWidth(double height) {
        return widest(field -> field.minWidth(-1));
    }

    @Override
    protected double computePrefWidth(double height) {
        return widest(field -> field.prefWidth(-1));
    }

    @Override
    protected double computeMinHeight(double width) {
        return computePrefHeight(width);
    }

    @Override
    protected double computePrefHeight(double width) {
        return arrange(width < 0 ? computePrefWidth(-1) : width, false);
    }

    @Override
    protected void layoutChildren() {
        arrange(getWidth(), true);
    }

    /** Returns the height that the rows take at this width. */
    private double arrange(double width, boolean place) {
        double captions = captionWidth();
        double y = snappedTopInset();
        for (Line line : shown()) {
            double x = snappedLeftInset() + (line.caption().isPresent() ? captions : 0);
            double fieldWidth = Math.max(
                    0,
                    Math.min(
                            width - snappedRightInset() - x,
                            Math.max(line.field().maxWidth(-1), line.field().minWidth(-1))));
            double height = snapSizeY(
                    Math.max(line.field().prefHeight(fieldWidth), line.field().minHeight(fieldWidth)));
            y += ROW_GAP / 2;
            if (place) {
                line.field().resizeRelocate(x, y, fieldWidth, height);
                placeCaption(line, y);
            }
            y += Math.max(
                            height,
                            line.caption()
                                    .filter(label -> !label.getText().isEmpty())
                                    .map(label -> snapSizeY(label.prefHeight(-1)))
                                    .orElse(0.0))
                    + ROW_GAP / 2;
        }
        return y + snappedBottomInset();
    }

    private void placeCaption(Line line, double y) {
        line.caption().ifPresent(label -> {
            label.autosize();
            double baseline = line.field().getBaselineOffset();
            double drop = captionsAtTop || baseline == BASELINE_OFFSET_SAME_AS_HEIGHT
                    ? 0
                    : Math.max(0, baseline - label.getBaselineOffset());
            label.relocate(snappedLeftInset(), snapPositionY(y + drop));
        });
    }

    private double widest(ToDoubleFunction<Node> width) {
        double captions = captionWidth();
        return snappedLeftInset()
                + snappedRightInset()
                + shown().stream()
                        .mapToDouble(line -> snapSizeX(width.applyAsDouble(line.field()))
                                + (line.caption().isPresent() ? captions : 0))
                        .max()
                        .orElse(0);
    }

    private double captionWidth() {
        return shown().stream()
                .flatMap(line -> line.caption().stream())
                .filter(label -> !label.getText().isEmpty())
                .mapToDouble(label -> snapSizeX(label.prefWidth(-1)) + CAPTION_GAP)
                .reduce(leastCaptionWidth, Math::max);
    }

    private List<Line> shown() {
        return lines.stream().filter(line -> line.field().isManaged()).toList();
    }
}
