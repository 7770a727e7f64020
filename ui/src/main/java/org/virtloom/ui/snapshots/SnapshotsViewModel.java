package org.virtloom.ui.snapshots;

import javafx.beans.value.ObservableValue;
import org.virtloom.ui.common.Prompts;
import org.virtloom.ui.editing.Editor;

/** A machine's snapshots. */
public final class SnapshotsViewModel {
    public SnapshotsViewModel(Editor editor, Prompts prompts, ObservableValue<Boolean> showing) {}
}
