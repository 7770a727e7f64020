package org.virtloom.ui.fleet.table;

import java.util.List;
import javafx.geometry.HPos;
import javafx.geometry.VPos;
import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.Region;
import org.virtloom.ui.kit.widgets.Nodes;

/** A row of tags. Tags that do not fit are only counted, since a truncated tag looks like a different tag. */
final class TagChips extends Region {
    private static final double GAP = 4;

    private final Label more = Nodes.label("", "muted", "small-text");
    private List<String> tags = List.of();
    private List<Label> chips = List.of();

    void show(List<String> wanted) {
        if (!wanted.equals(tags)) {
            tags = wanted;
            chips = wanted.stream().map(tag -> Nodes.label(tag, "tag")).toList();
            more.setText("+" + (wanted.size() - 1));
            more.setTooltip(new Tooltip(String.join(", ", wanted)));
            getChildren().setAll(chips);
            getChildren().add(more);
        }
    }

    @Override
    protected double computePrefWidth(double height) {
        return chips.stream().mapToDouble(chip -> chip.prefWidth(-1) + GAP).sum();
    }

    @Override
    protected double computeMinWidth(double height) {
        return 0;
    }

    @Override
    protected double computePrefHeight(double width) {
        return chips.stream().mapToDouble(chip -> chip.prefHeight(-1)).max().orElse(0);
    }

    @Override
    protected void layoutChildren() {
        boolean allFit = computePrefWidth(-1) - GAP <= getWidth() || chips.size() == 1;
        double room = getWidth() - (allFit ? 0 : more.prefWidth(-1) + GAP);
        double x = 0;
        int shown = 0;
        for (int index = 0; index < chips.size(); index++) {
            Label chip = chips.get(index);
            chip.setVisible(index == 0 || (shown == index && x + chip.prefWidth(-1) <= room));
            if (chip.isVisible()) {
                double width = Math.min(chip.prefWidth(-1), room);
                layoutInArea(chip, x, 0, width, getHeight(), 0, HPos.LEFT, VPos.CENTER);
                x += width + GAP;
                shown++;
            }
        }
        more.setVisible(shown < chips.size());
        if (more.isVisible()) {
            more.setText("+" + (chips.size() - shown));
        }
        layoutInArea(more, x, 0, more.prefWidth(-1), getHeight(), 0, HPos.LEFT, VPos.CENTER);
    }
}
