package org.virtloom.ui.guest;

import javafx.beans.value.ObservableValue;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Selection;

/** What the selected machine's guest agent tells. */
public final class GuestViewModel {
    private final Selection selection;

    public GuestViewModel(Selection selection) {
        this.selection = selection;
    }

    public ObservableValue<String> agentState() {
        return selection.derive(
                machine -> machine.outline()
                        .map(outline -> Messages.of("guest.agent", outline.agent()))
                        .orElse(""),
                "");
    }
}
