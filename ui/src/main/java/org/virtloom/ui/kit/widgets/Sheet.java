package org.virtloom.ui.kit.widgets;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javafx.geometry.Insets;
import javafx.geometry.Orientation;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ListView;
import javafx.scene.control.ScrollPane;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.ui.kit.Command;

/** A dialog inside its window: a title, content that scrolls when the window is too small, and buttons. */
public final class Sheet extends VBox {
    private final Sheets layer;
    private final String title;
    private final ScrollPane body = new Body();
    private final ButtonBar bar = new ButtonBar();
    private final List<Runnable> whenClosed = new ArrayList<>();
    private BooleanSupplier hasInput = () -> false;
    private boolean modal = true;

    Sheet(Sheets layer, String title, Region content) {
        this.layer = layer;
        this.title = title;
        getStyleClass().add("dialog-pane");
        setAccessibleRole(AccessibleRole.DIALOG);
        setAccessibleText(title);
        setContent(content);
        getChildren().addAll(Nodes.paragraph(title, "title-4", "sheet-title"), Nodes.growing(body), bar);
        // An event filter, since a list would consume Escape, and a check box would treat Enter as a click.
        addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE
                    ? UsualKeys.isList(event.getTarget())
                    : event.getTarget() instanceof CheckBox || event.getTarget() instanceof ListView<?>) {
                pressButtonFor(event);
            }
        });
        addEventHandler(KeyEvent.KEY_PRESSED, this::pressButtonFor);
    }

    public String title() {
        return title;
    }

    /** The button that closes it, as Escape does. */
    public Button addCancel(String label) {
        Button button = add(Command.always("cancel", label, this::close), ButtonBar.ButtonData.CANCEL_CLOSE);
        button.setCancelButton(true);
        return button;
    }

    /** The button that Enter presses. Its command must close the sheet. */
    public Button addDefault(Command command) {
        Button button = add(command, ButtonBar.ButtonData.OK_DONE);
        button.setDefaultButton(true);
        return button;
    }

    /** A button for a destructive action. Enter never presses it. */
    public Button addDestructive(Command command) {
        return Nodes.styled(add(command, ButtonBar.ButtonData.OK_DONE), "danger");
    }

    /** For what must stay in view while the content scrolls, such as why a form was refused. */
    public void addAboveButtons(Region line) {
        VBox.setMargin(line, new Insets(4, 16, 4, 16));
        line.setPrefWidth(0);
        line.setMaxWidth(Double.MAX_VALUE);
        getChildren().add(getChildren().indexOf(bar), line);
    }

    public Sheet onClosed(Runnable action) {
        whenClosed.add(action);
        return this;
    }

    /** Makes the window ask before it closes, while {@code hasUnsentInput} is true. */
    public void guard(BooleanSupplier hasUnsentInput) {
        hasInput = hasUnsentInput;
    }

    /** Makes the sheet non-modal, for a question that appears without any action by the user. */
    public void leaveWindowUsable() {
        modal = false;
    }

    public void show() {
        layer.open(this);
    }

    public void close() {
        if (layer.close(this)) {
            whenClosed.forEach(Runnable::run);
        }
    }

    /**
     * Moves the focus to the first text input in view, or else to the default button. While that button is disabled,
     * the sheet itself has the focus, so that Enter presses it later. A sheet without a default button starts on
     * Cancel.
     */
    void takeFocus() {
        if (!Nodes.focusFirstInput(body)) {
            buttons()
                    .filter(Button::isDefaultButton)
                    .findFirst()
                    .or(() -> buttons().filter(Button::isCancelButton).findFirst())
                    .filter(button -> !button.isDisabled())
                    .<Node>map(Node.class::cast)
                    .orElse(this)
                    .requestFocus();
        }
    }

    Button add(Command command, ButtonBar.ButtonData place) {
        Button button = Controls.button(command);
        ButtonBar.setButtonData(button, place);
        ButtonBar.setButtonUniformSize(button, false);
        bar.getButtons().add(button);
        return button;
    }

    void removeButtons() {
        bar.getButtons().clear();
    }

    void setContent(Region content) {
        body.setContent(Nodes.styled(new VBox(Nodes.growing(content)), "content"));
    }

    boolean isModal() {
        return modal;
    }

    boolean hasUnsentInput() {
        return hasInput.getAsBoolean();
    }

    private void pressButtonFor(KeyEvent event) {
        if (event.getCode() == KeyCode.ENTER || event.getCode() == KeyCode.ESCAPE) {
            event.consume();
            buttons()
                    .filter(event.getCode() == KeyCode.ENTER ? Button::isDefaultButton : Button::isCancelButton)
                    .findFirst()
                    .ifPresent(Button::fire);
        }
    }

    private Stream<Button> buttons() {
        return bar.getButtons().stream().filter(Node::isVisible).map(Button.class::cast);
    }

    /** Asks for the size of its content, which a scroll pane does not do by itself. */
    private static final class Body extends ScrollPane {
        Body() {
            setFitToWidth(true);
            setFitToHeight(true);
            setMinSize(0, 0);
        }

        @Override
        public Orientation getContentBias() {
            return Orientation.HORIZONTAL;
        }

        @Override
        protected double computePrefWidth(double height) {
            return Math.ceil(getContent().prefWidth(-1));
        }

        @Override
        protected double computePrefHeight(double width) {
            return Math.ceil(getContent().prefHeight(width < 0 ? computePrefWidth(-1) : width));
        }
    }
}
