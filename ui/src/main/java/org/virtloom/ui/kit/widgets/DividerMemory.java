package org.virtloom.ui.kit.widgets;

import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.input.MouseEvent;
import org.virtloom.model.text.Words;
import org.virtloom.ui.settings.SettingsStore;

/** Keeps a split pane's first part at the size that the user last gave it, also between runs. */
public final class DividerMemory {
    private static final double LARGEST_SHARE = 0.8;

    private final SplitPane split;
    private final String name;
    private final DoubleUnaryOperator usual;

    private DividerMemory(SplitPane split, String name, DoubleUnaryOperator usual) {
        this.split = split;
        this.usual = usual;
        this.name = name;
    }

    /** {@code usual} gives that size from the pane's own, until the user drags the divider. */
    public static void keep(SplitPane split, String name, DoubleUnaryOperator usual) {
        DividerMemory divider = new DividerMemory(split, name, usual);
        split.addEventFilter(MouseEvent.MOUSE_RELEASED, event -> {
            if (!event.isStillSincePress() && event.getTarget() instanceof Node target && divider.isOwn(target)) {
                divider.remember();
            }
        });
        // A divider keeps the position that a small window forced on it, and JavaFX resets it again after this change.
        Runnable restore = () -> {
            divider.restore();
            Platform.runLater(divider::restore);
        };
        split.layoutBoundsProperty().subscribe((before, after) -> restore.run());
        split.getItems().subscribe(restore);
        split.orientationProperty().subscribe(restore);
    }

    private boolean isOwn(Node target) {
        return Stream.iterate(target, Objects::nonNull, Node::getParent)
                .limit(2)
                .anyMatch(node ->
                        split.equals(node.getParent()) && node.getStyleClass().contains("split-pane-divider"));
    }

    private void remember() {
        settings()
                .ifPresent(settings ->
                        settings.remember(key(), Long.toString(Math.round(split.getDividerPositions()[0] * length()))));
    }

    private void restore() {
        if (length() > 0) {
            double wanted = settings()
                    .flatMap(settings -> settings.remembered(key()))
                    .filter(text -> text.matches("\\d{1,5}"))
                    .map(Double::valueOf)
                    .orElseGet(() -> usual.applyAsDouble(length()));
            split.setDividerPositions(Math.min(LARGEST_SHARE, wanted / length()));
        }
    }

    private String key() {
        return "divider." + name + "." + Words.of(split.getOrientation());
    }

    private double length() {
        return split.getOrientation() == Orientation.HORIZONTAL ? split.getWidth() : split.getHeight();
    }

    private Optional<SettingsStore> settings() {
        return Optional.ofNullable(split.getScene()).map(Themes::settingsOf);
    }
}
