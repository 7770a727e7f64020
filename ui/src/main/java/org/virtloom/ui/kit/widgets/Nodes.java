package org.virtloom.ui.kit.widgets;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.event.EventTarget;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextInputControl;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import javafx.stage.Window;
import javafx.util.StringConverter;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.Tone;

/** Small helpers that every view uses. */
public final class Nodes {
    private Nodes() {}

    public static <N extends Node> N styled(N node, String... styles) {
        node.getStyleClass().addAll(styles);
        return node;
    }

    public static <N extends Node> N named(String id, N node) {
        node.setId(id);
        return node;
    }

    public static Label label(String text, String... styles) {
        return styled(new Label(text), styles);
    }

    /** A label that wraps, and is never cut short. */
    public static Label paragraph(String text, String... styles) {
        Label label = label(text, styles);
        label.setWrapText(true);
        label.setMinHeight(Region.USE_PREF_SIZE);
        return label;
    }

    /** Keeps a control at its natural width when its row gets tight. */
    public static <R extends Region> R unshrinkable(R region) {
        region.setMinWidth(Region.USE_PREF_SIZE);
        return region;
    }

    /** Lets a node take the spare room in its row or column. */
    public static <R extends Region> R growing(R region) {
        region.setMaxWidth(Double.MAX_VALUE);
        HBox.setHgrow(region, Priority.ALWAYS);
        VBox.setVgrow(region, Priority.ALWAYS);
        return region;
    }

    public static Region spacer() {
        return growing(new Region());
    }

    public static HBox row(Node... children) {
        return styled(new Row(children), "row");
    }

    public static ScrollPane scrolling(Node content) {
        ScrollPane pane = new ScrollPane(content);
        pane.setFitToWidth(true);
        return pane;
    }

    /**
     * Observes a value only while the node is in an open window, so that the value does not keep a closed one in
     * memory.
     */
    public static <T> ObservableValue<T> whileOpen(Node node, ObservableValue<T> value) {
        return value.when(node.sceneProperty()
                .flatMap(Scene::windowProperty)
                .flatMap(Window::showingProperty)
                .orElse(false));
    }

    /** Whether a node's window is shown and not minimised. */
    public static ObservableValue<Boolean> windowInView(Node node) {
        return node.sceneProperty()
                .flatMap(Scene::windowProperty)
                .flatMap(window -> window instanceof Stage stage
                        ? stage.showingProperty().and(stage.iconifiedProperty().not())
                        : window.showingProperty())
                .orElse(false);
    }

    /** Gives the focus to the first text input that is in view, if there is one. */
    public static boolean focusFirstInput(Node node) {
        if (!node.isVisible() || node.isDisabled()) {
            return false;
        }
        if (node instanceof TextInputControl input && input.isEditable()) {
            node.requestFocus();
            return true;
        }
        return node instanceof Parent parent
                && parent.getChildrenUnmodifiable().stream().anyMatch(Nodes::focusFirstInput);
    }

    /** Whether a node or one of its ancestors matches {@code kind}. */
    public static boolean isInside(EventTarget target, Predicate<Node> kind) {
        return target instanceof Node node
                && Stream.iterate(node, Objects::nonNull, Node::getParent).anyMatch(kind);
    }

    public static void setShown(Node node, boolean shown) {
        node.setVisible(shown);
        node.setManaged(shown);
    }

    public static <N extends Node> N shownWhen(ObservableValue<Boolean> condition, N node) {
        node.visibleProperty().bind(condition);
        node.managedProperty().bind(condition);
        return node;
    }

    public static void setTone(Node node, Tone tone) {
        for (Tone each : Tone.values()) {
            node.pseudoClassStateChanged(PseudoClass.getPseudoClass(Words.of(each)), each == tone);
        }
    }

    public static <T> StringConverter<T> converter(Function<T, String> words) {
        return new StringConverter<>() {
            @Override
            public String toString(@Nullable T value) {
                return value == null ? "" : words.apply(value);
            }

            @Override
            public T fromString(String text) {
                throw new UnsupportedOperationException("These choices cannot be typed");
            }
        };
    }
}
