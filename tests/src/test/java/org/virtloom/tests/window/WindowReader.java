package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Labeled;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.Clipboard;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.table.Group;
import org.virtloom.ui.kit.widgets.CodeView;
import org.virtloom.ui.kit.widgets.Sheets;

/** Reads what the open windows show. */
public class WindowReader {

    public static <T> T onFx(Callable<T> task) {
        FutureTask<T> result = new FutureTask<>(task);
        if (Platform.isFxApplicationThread()) {
            result.run();
        } else {
            Platform.runLater(result);
        }
        try {
            return result.get();
        } catch (InterruptedException | ExecutionException e) {
            // A wait tries again after an AssertionError, which would hide a fault in the task.
            if (e.getCause() instanceof RuntimeException fault) {
                throw fault;
            }
            throw new AssertionError(e.getCause());
        }
    }

    /** Waits for a visible node that a CSS selector or a text names; the newest window comes first. */
    @SuppressWarnings("unchecked")
    public <N extends Node> N find(String query) {
        return (N) Waits.await()
                .alias(query)
                .until(() -> onFx(() -> visible(query).findFirst()), Optional::isPresent)
                .orElseThrow();
    }

    public boolean shows(String query) {
        return onFx(() -> visible(query).findAny().isPresent());
    }

    public boolean isEnabled(String query) {
        Node node = find(query);
        return onFx(() -> !node.isDisabled());
    }

    /** All visible text in what a selector names, joined by spaces. */
    public String text(String query) {
        return onFx(() -> visible(query).map(WindowReader::textOf).collect(Collectors.joining(" ")));
    }

    public void awaitText(String query, String... expected) {
        Waits.eventually(() -> assertThat(text(query)).contains(expected));
    }

    /** The text of each row of a table that is on screen. */
    public List<String> rows(String table) {
        return onFx(() -> visible(table + " .table-row-cell")
                .map(TableRow.class::cast)
                .filter(row -> !row.isEmpty())
                .sorted(Comparator.comparing(TableRow::getIndex))
                .map(WindowReader::textOf)
                .toList());
    }

    public List<String> machines() {
        TableView<Object> table = find("#machines");
        return onFx(() -> table.getItems().stream()
                .map(row -> row instanceof Group group ? "[" + group.name() + "]" : ((MachineViewModel) row).name())
                .toList());
    }

    public String code(String query) {
        CodeView view = find(query);
        return onFx(() -> view.text().getValue());
    }

    /** Waits until the selected machine's XML has been read. */
    public void awaitOutline() {
        TableView<MachineViewModel> table = find("#machines");
        Waits.await()
                .until(() ->
                        onFx(() -> Optional.ofNullable(table.getSelectionModel().getSelectedItem())
                                .flatMap(MachineViewModel::outline)
                                .isPresent()));
    }

    public List<String> windowTitles() {
        return onFx(() -> Window.getWindows().stream()
                .filter(Stage.class::isInstance)
                .map(window -> ((Stage) window).getTitle())
                .toList());
    }

    public String clipboard() {
        return Objects.requireNonNullElse(
                onFx(() -> Clipboard.getSystemClipboard().getString()), "");
    }

    static Stream<Node> visible(String query) {
        List<Window> windows = new ArrayList<>(Window.getWindows());
        Collections.reverse(windows);
        boolean selector = query.startsWith("#") || query.startsWith(".");
        return windows.stream().flatMap(window -> {
            Parent root = window.getScene().getRoot();
            Set<Node> selected = selector ? root.lookupAll(query) : Set.of();
            return Stream.concat(Stream.of(root), layers(window).flatMap(WindowReader::tree))
                    .distinct()
                    .filter(node -> selector
                            ? selected.contains(node)
                            : node instanceof Labeled label && query.equals(label.getText()));
        });
    }

    /** A window's sheets from the top down, and then its content. */
    static Stream<Node> layers(Window window) {
        if (!(window.getScene().getRoot() instanceof Sheets sheets)) {
            return Stream.of(window.getScene().getRoot());
        }
        List<Node> layers = new ArrayList<>(sheets.getChildrenUnmodifiable());
        Collections.reverse(layers);
        return layers.stream();
    }

    static Stream<Node> tree(Node node) {
        if (!node.isVisible()) {
            return Stream.empty();
        }
        return Stream.concat(
                Stream.of(node),
                node instanceof Parent parent
                        ? parent.getChildrenUnmodifiable().stream().flatMap(WindowReader::tree)
                        : Stream.empty());
    }

    private static String textOf(Node root) {
        return tree(root)
                .map(node -> node instanceof TableCell<?, ?> cell
                                && cell.getStyleClass().contains("whole-row")
                        ? cell.getAccessibleText()
                        : node instanceof Labeled label
                                ? label.getText()
                                : node instanceof TextInputControl input ? input.getText() : null)
                .filter(text -> text != null && !text.isEmpty())
                .collect(Collectors.joining(" "));
    }
}
