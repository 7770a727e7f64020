package org.virtloom.ui.kit.widgets;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import javafx.scene.control.Dialog;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.virtloom.model.text.Messages;

/** Knows which open dialogs hold input that would be lost if their window closed or the program ended. */
public final class UnappliedInput {
    private record Watch(String title, BooleanSupplier hasInput) {}

    private UnappliedInput() {}

    static void watch(Dialog<?> dialog, BooleanSupplier hasInput) {
        dialog.getDialogPane()
                .getScene()
                .getWindow()
                .getProperties()
                .put(UnappliedInput.class, new Watch(dialog.getTitle(), hasInput));
    }

    /** A warning for each such dialog of a window, and for each that those have opened in turn. */
    public static List<String> above(Window owner) {
        List<String> warnings = new ArrayList<>();
        for (Window window : Window.getWindows()) {
            if (window instanceof Stage dialog && owner.equals(dialog.getOwner())) {
                if (dialog.getProperties().get(UnappliedInput.class) instanceof Watch watch
                        && watch.hasInput().getAsBoolean()) {
                    warnings.add(Messages.get("common.inputWouldBeLost", watch.title()));
                }
                warnings.addAll(above(dialog));
            }
        }
        return warnings;
    }
}
