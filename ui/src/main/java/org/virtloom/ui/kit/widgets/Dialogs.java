package org.virtloom.ui.kit.widgets;

import java.io.File;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.stage.DirectoryChooser;
import javafx.stage.FileChooser;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;

/** The dialogs of one window, which open as sheets inside it. None of them blocks the caller. */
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

    /** The dialogs of the focused window, or else of any open window. */
    public static Optional<Dialogs> ofFocusedWindow() {
        return Window.getWindows().stream()
                .filter(window -> window.getScene() != null && window.getScene().getRoot() instanceof Sheets)
                .max(Comparator.comparing(Window::isFocused))
                .map(Dialogs::new);
    }

    /** Called when a window has closed permanently, so that dialogs from its unfinished work open in another window. */
    public void handOverTo(Dialogs successor) {
        owner = successor.owner;
        showOwner = successor.showOwner;
    }

    @Override
    public void confirm(Question question, Runnable ifConfirmed) {
        Label consequence = Nodes.paragraph(question.consequence());
        consequence.setPrefWidth(TEXT_WIDTH);
        Sheet sheet = create(question.title(), consequence);
        // The window's close button can be pressed again while its question is open.
        Sheets.of(owner).topFirst().stream()
                .filter(other -> other.title().equals(question.title()))
                .forEach(Sheet::close);
        sheet.addCancel(Messages.get("common.cancel"));
        sheet.addDestructive(Command.always("confirm", question.button(), () -> {
            sheet.close();
            ifConfirmed.run();
        }));
        sheet.show();
    }

    @Override
    public void fill(FormViewModel form) {
        FormDialog.show(this, form);
    }

    @Override
    public void chooseFile(String title, Consumer<Path> chosen) {
        choose(title, chooser -> chooser.showOpenDialog(owner), chosen);
    }

    @Override
    public void chooseFolder(String title, Consumer<Path> chosen) {
        choose(
                title,
                remembered -> {
                    DirectoryChooser chooser = new DirectoryChooser();
                    chooser.setTitle(title);
                    chooser.setInitialDirectory(remembered.getInitialDirectory());
                    return chooser.showDialog(owner);
                },
                chosen);
    }

    @Override
    public void chooseNewFile(String title, String name, Consumer<Path> chosen) {
        choose(
                title,
                chooser -> {
                    chooser.setInitialFileName(name);
                    return chooser.showSaveDialog(owner);
                },
                chosen);
    }

    /** Shows a sheet with nothing to decide. */
    public Sheet inform(String title, Region content) {
        Sheet sheet = create(title, content);
        sheet.addCancel(Messages.get("common.close"));
        sheet.show();
        return sheet;
    }

    public Sheet create(String title, Region content) {
        showOwner.run();
        return new Sheet(Sheets.of(owner), title, content);
    }

    /** Warnings about what was typed in open sheets. */
    public List<String> unapplied() {
        return Sheets.of(owner).unapplied();
    }

    private void choose(String title, Function<FileChooser, @Nullable File> show, Consumer<Path> chosen) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(title);
        showOwner.run();

        // A chooser runs an event loop of its own. Inside an input event, that loop could destroy the event's window.
        Platform.runLater(() -> RememberedFolder.choose(owner, chooser, window -> show.apply(chooser))
                .ifPresent(chosen));
    }
}
