package org.virtloom.ui.kit.widgets;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Region;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.virtloom.model.text.Messages;

/** The root of a window: its content, and the sheets that are open over it. */
public final class Sheets extends Region {
    private static final double SIDE_MARGIN = 12;
    private static final double TOP_MARGIN = 56;
    private static final PseudoClass COVERED = PseudoClass.getPseudoClass("covered");

    /** An open sheet, and what had the focus before it. */
    private record Open(Sheet sheet, Region shade, Optional<Node> focused) {}

    private final Region content;
    private final List<Open> open = new ArrayList<>();

    Sheets(Window window, Region content) {
        this.content = Nodes.styled(content, "window-content");
        getChildren().add(content);
        // Keep keys away from the window's shortcuts and from the buttons of lower sheets.
        addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (!open.isEmpty() && !passesToWindow(event)) {
                event.consume();
            }
        });
        window.addEventHandler(WindowEvent.WINDOW_HIDDEN, event -> topFirst().forEach(Sheet::close));
    }

    public static Sheets of(Window window) {
        return (Sheets) window.getScene().getRoot();
    }

    public List<Sheet> topFirst() {
        List<Sheet> sheets = new ArrayList<>(open.stream().map(Open::sheet).toList());
        Collections.reverse(sheets);
        return sheets;
    }

    /** A warning for each sheet with input that would be lost if the window closed. */
    public List<String> unapplied() {
        return topFirst().stream()
                .filter(Sheet::hasUnsentInput)
                .map(sheet -> Messages.get("common.inputWouldBeLost", sheet.title()))
                .toList();
    }

    void open(Sheet sheet) {
        Region shade = Nodes.styled(new Region(), "sheet-shade");
        shade.setVisible(sheet.isModal());
        open.add(new Open(sheet, shade, Optional.ofNullable(getScene().getFocusOwner())));
        getChildren().addAll(shade, sheet);
        disableWhatIsCovered();
        // Its controls can be found and focused only once they have their skins.
        sheet.applyCss();
        sheet.takeFocus();
    }

    /** False if it was not open. */
    boolean close(Sheet sheet) {
        Optional<Open> closing =
                open.stream().filter(entry -> entry.sheet().equals(sheet)).findFirst();
        closing.ifPresent(entry -> {
            boolean wasOnTop = open.indexOf(entry) == open.size() - 1;
            open.remove(entry);
            getChildren().removeAll(entry.shade(), sheet);
            disableWhatIsCovered();
            if (wasOnTop) {
                entry.focused()
                        .filter(node -> node.getScene() != null && !node.isDisabled())
                        .ifPresentOrElse(
                                Node::requestFocus,
                                () -> topFirst().stream()
                                        .findFirst()
                                        .ifPresentOrElse(Sheet::takeFocus, content::requestFocus));
            }
        });
        return closing.isPresent();
    }

    @Override
    protected double computePrefWidth(double height) {
        return content.prefWidth(height);
    }

    @Override
    protected double computePrefHeight(double width) {
        return content.prefHeight(width);
    }

    @Override
    protected void layoutChildren() {
        content.resizeRelocate(0, 0, getWidth(), getHeight());
        for (Open entry : open) {
            entry.shade().resizeRelocate(0, 0, getWidth(), getHeight());
            double width = snapSizeX(Math.min(entry.sheet().prefWidth(-1), getWidth() - 2 * SIDE_MARGIN));
            double height = snapSizeY(Math.min(entry.sheet().prefHeight(width), getHeight() - 2 * SIDE_MARGIN));
            // The sheet is anchored at the top, so that its first lines do not move when it grows.
            entry.sheet()
                    .resizeRelocate(
                            snapPositionX((getWidth() - width) / 2),
                            snapPositionY(Math.min(TOP_MARGIN, (getHeight() - height) / 2)),
                            width,
                            height);
        }
    }

    // Disabling also keeps the focus and screen readers inside the top sheet.
    private void disableWhatIsCovered() {
        boolean covered = false;
        for (Sheet sheet : topFirst()) {
            sheet.setDisable(covered);
            covered |= sheet.isModal();
        }
        content.setDisable(covered);
        content.pseudoClassStateChanged(COVERED, covered);
    }

    private boolean passesToWindow(KeyEvent event) {
        if (!content.isDisabled()) {
            return event.getCode() != KeyCode.ENTER && event.getCode() != KeyCode.ESCAPE;
        }
        return event.isShortcutDown()
                ? event.getCode() == KeyCode.Q
                : event.getCode() == KeyCode.TAB || event.getCode().isArrowKey();
    }
}
