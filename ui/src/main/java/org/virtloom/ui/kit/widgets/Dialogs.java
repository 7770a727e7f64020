package org.virtloom.ui.kit.widgets;

import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.event.ActionEvent;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.FileChooser;
import javafx.stage.Modality;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;

/** Dialogs that belong to one window. None of them blocks the caller. */
public final class Dialogs implements Prompts {
    private static final int TEXT_WIDTH = 420;

    private Window owner;
    private Runnable showOwner;

    public Dialogs(Window owner) {
        this(owner, () -> {});
    }

    /** For a window that may be hidden when something is to be asked. */
    public Dialogs(Window owner, Runnable showOwner) {
        this.owner = owner;
        this.showOwner = showOwner;
    }

    /** For a window that has closed for good: what its unfinished work still has to show opens over another. */
    public void handOverTo(Dialogs successor) {
        owner = successor.owner;
        showOwner = successor.showOwner;
    }

    @Override
    public void confirm(Question question, Runnable ifConfirmed) {
        Label consequence = Nodes.paragraph(question.consequence());
        consequence.setPrefWidth(TEXT_WIDTH);
        Label title = Nodes.paragraph(question.title(), "title-4");
        title.setPrefWidth(TEXT_WIDTH);
        Dialog<ButtonType> dialog = create(question.button(), Nodes.styled(new VBox(title, consequence), "stack"));
        Button cancel = addCancel(dialog, Messages.get("common.cancel"));
        Button confirm = addButton(dialog, "confirm", question.button());
        // Enter must not destroy anything.
        confirm.setDefaultButton(false);
        confirm.getStyleClass().add("danger");
        confirm.addEventHandler(ActionEvent.ACTION, event -> ifConfirmed.run());
        show(dialog);
        cancel.requestFocus();
    }

    @Override
    public void fill(FormViewModel form) {
        FormDialog.show(this, form);
    }

    @Override
    public void chooseFile(String title, Consumer<Path> chosen) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(title);
        choose(() -> chooser.showOpenDialog(owner), chosen);
    }

    @Override
    public void chooseNewFile(String title, String name, Consumer<Path> chosen) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(title);
        chooser.setInitialFileName(name);
        choose(() -> chooser.showSaveDialog(owner), chosen);
    }

    // A chooser runs an event loop of its own. Inside an input event, that loop could destroy the event's window.
    private static void choose(Supplier<@Nullable File> chooser, Consumer<Path> chosen) {
        Platform.runLater(
                () -> Optional.ofNullable(chooser.get()).map(File::toPath).ifPresent(chosen));
    }

    @Override
    public Dialogs topmost() {
        return Window.getWindows().stream()
                .filter(window -> window instanceof Stage stage
                        && owner.equals(stage.getOwner())
                        && (stage.getModality() != Modality.NONE || stage.isFocused()))
                .reduce((lower, upper) -> upper)
                .map(window -> new Dialogs(window).topmost())
                .orElse(this);
    }

    /** A dialog with nothing to decide. */
    public void inform(String title, Node content) {
        Dialog<ButtonType> dialog = create(title, content);
        addCancel(dialog, Messages.get("common.close"));
        show(dialog);
    }

    /** A dialog that can be resized, and that leaves its window usable. */
    public Dialog<ButtonType> alongside(String title, Node content, String closeLabel) {
        Dialog<ButtonType> dialog = create(title, content, Modality.NONE);
        dialog.setResizable(true);
        dialog.getDialogPane().getStyleClass().add("wide");
        addCancel(dialog, closeLabel);
        return dialog;
    }

    public Window owner() {
        return owner;
    }

    public Dialog<ButtonType> create(String title, Node content) {
        return create(title, content, Modality.WINDOW_MODAL);
    }

    public Dialog<ButtonType> create(String title, Node content, Modality modality) {
        showOwner.run();
        Dialog<ButtonType> dialog = new Dialog<>();
        dialog.initOwner(owner);
        dialog.initModality(modality);
        dialog.setTitle(title);
        UsualKeys.inDialog(dialog.getDialogPane());
        dialog.getDialogPane().setContent(content);
        // A dialog pane keeps its window's old height unless its minimum says otherwise.
        dialog.getDialogPane().setMinHeight(Region.USE_PREF_SIZE);
        Themes.style(dialog.getDialogPane().getScene());
        WindowSize.keep((Stage) dialog.getDialogPane().getScene().getWindow());
        return dialog;
    }

    /** Shows a dialog that grows and shrinks with its content. */
    public static void show(Dialog<ButtonType> dialog) {
        DialogPane pane = dialog.getDialogPane();

        dialog.show();
        Scene scene = pane.getScene();
        double[] fitted = {pane.prefHeight(pane.getWidth())};
        scene.addPostLayoutPulseListener(() -> {
            double wanted = pane.prefHeight(pane.getWidth());
            if (Math.abs(wanted - fitted[0]) > 1 && !dialog.isResizable()) {
                fitted[0] = wanted;
                Platform.runLater(() -> refit(scene.getWindow(), wanted + scene.getY()));
            }
        });
    }

    private static void refit(Window window, double height) {
        window.sizeToScene();
        Screen.getScreensForRectangle(window.getX(), window.getY(), window.getWidth(), 1).stream()
                .findFirst()
                .map(Screen::getVisualBounds)
                // A window that is not placed yet reports the corner, and setting a position would pin it there.
                .filter(screen -> window.getY() + height > screen.getMaxY())
                .ifPresent(screen -> window.setY(Math.max(screen.getMinY(), screen.getMaxY() - height)));
    }

    public static Button addButton(Dialog<ButtonType> dialog, String id, String label) {
        return add(dialog, id, new ButtonType(label, ButtonBar.ButtonData.OK_DONE));
    }

    public static Button addCancel(Dialog<ButtonType> dialog, String label) {
        return add(dialog, "cancel", new ButtonType(label, ButtonBar.ButtonData.CANCEL_CLOSE));
    }

    /** A lookup by id finds no button until the dialog has been shown. */
    public static Button cancelOf(Dialog<ButtonType> dialog) {
        DialogPane pane = dialog.getDialogPane();
        return (Button) pane.lookupButton(pane.getButtonTypes().stream()
                .filter(type -> type.getButtonData().isCancelButton())
                .findFirst()
                .orElseThrow());
    }

    private static Button add(Dialog<ButtonType> dialog, String id, ButtonType type) {
        dialog.getDialogPane().getButtonTypes().add(type);
        Button button = (Button) dialog.getDialogPane().lookupButton(type);
        ButtonBar.setButtonUniformSize(button, false);
        return Nodes.named(id, button);
    }
}
