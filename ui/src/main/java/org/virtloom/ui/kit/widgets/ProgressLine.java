package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;

/** Creates progress bars with a common style. */
public final class ProgressLine {
    private ProgressLine() {}

    /** The bar takes no space while there is no progress to show. */
    public static ProgressBar of(ObservableValue<Optional<Progress>> progress) {
        ProgressBar bar = Nodes.styled(new ProgressBar(), "medium");
        bar.setAccessibleText(Messages.get("jobs.progress"));
        // An indeterminate bar is an animation, which costs CPU for as long as it is shown.
        bar.progressProperty()
                .bind(progress.map(known ->
                        known.map(Progress::share).filter(Double::isFinite).orElse(0.0)));
        return Nodes.shownWhen(progress.map(Optional::isPresent), bar);
    }

    /** Buttons that follow a list of commands. */
    public static HBox buttons(ObservableList<Command> commands, String... styles) {
        HBox row = Nodes.unshrinkable(Nodes.row());
        InvalidationListener fill = unused -> row.getChildren()
                .setAll(commands.stream()
                        .map(command -> Controls.button(command, styles))
                        .toList());
        // Only the row holds the listener, so that a long job does not keep every row that ever showed it in memory.
        row.setUserData(fill);
        commands.addListener(new WeakInvalidationListener(fill));
        fill.invalidated(commands);
        return row;
    }
}
