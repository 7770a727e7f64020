package org.virtloom.ui.kit.widgets;

import java.util.ArrayList;
import java.util.List;
import javafx.geometry.HPos;
import javafx.geometry.Orientation;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.layout.Pane;
import javafx.scene.layout.VBox;

/** Lays cards out in as many equal columns as fit. A short last row stretches to the full width. */
public final class Cards extends Pane {
    private static final double GAP = 12;

    private final double narrowest;

    public Cards(double narrowest) {
        this.narrowest = narrowest;
        getStyleClass().add("cards");
    }

    public static VBox card(Node heading, Node... content) {
        VBox card = Nodes.styled(new VBox(heading), "panel");
        card.getChildren().addAll(content);
        return card;
    }

    @Override
    public Orientation getContentBias() {
        return Orientation.HORIZONTAL;
    }

    @Override
    protected double computeMinWidth(double height) {
        return narrowest;
    }

    @Override
    protected double computePrefWidth(double height) {
        return narrowest;
    }

    @Override
    protected double computeMinHeight(double width) {
        return computePrefHeight(width);
    }

    @Override
    protected double computePrefHeight(double width) {
        double inner = innerWidth(width < 0 ? getWidth() : width);
        double cards = rows(inner).stream()
                .mapToDouble(row -> rowHeight(row, inner) + GAP)
                .sum();
        return snappedTopInset() + Math.max(0, cards - GAP) + snappedBottomInset();
    }

    @Override
    protected void layoutChildren() {
        double inner = innerWidth(getWidth());
        List<List<Node>> rows = rows(inner);
        double spare = Math.max(0, getHeight() - computePrefHeight(getWidth())) / Math.max(1, rows.size());
        double y = snappedTopInset();
        for (List<Node> row : rows) {
            double width = cardWidth(row, inner);
            double height = rowHeight(row, inner) + spare;
            for (int column = 0; column < row.size(); column++) {
                layoutInArea(
                        row.get(column),
                        snappedLeftInset() + column * (width + GAP),
                        y,
                        width,
                        height,
                        0,
                        HPos.LEFT,
                        VPos.TOP);
            }
            y += height + GAP;
        }
    }

    private List<List<Node>> rows(double inner) {
        List<Node> cards = getManagedChildren();
        int columns = Math.max(1, (int) ((inner + GAP) / (narrowest + GAP)));
        List<List<Node>> rows = new ArrayList<>();
        int taken = 0;
        // Rows are kept about equally full, the shorter ones first.
        for (int rowsLeft = (cards.size() + columns - 1) / columns; rowsLeft > 0; rowsLeft--) {
            int count = (cards.size() - taken) / rowsLeft;
            rows.add(cards.subList(taken, taken + count));
            taken += count;
        }
        return rows;
    }

    private double innerWidth(double width) {
        return Math.max(0, width - snappedLeftInset() - snappedRightInset());
    }

    private static double cardWidth(List<Node> row, double inner) {
        return Math.floor((inner - GAP * (row.size() - 1)) / row.size());
    }

    private static double rowHeight(List<Node> row, double inner) {
        return Math.ceil(row.stream()
                .mapToDouble(card -> card.prefHeight(cardWidth(row, inner)))
                .max()
                .orElse(0));
    }
}
