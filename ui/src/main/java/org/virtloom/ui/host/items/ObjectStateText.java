package org.virtloom.ui.host.items;

import java.util.function.Function;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;

/** The display texts for the state of a pool or network. */
public final class ObjectStateText {
    private ObjectStateText() {}

    public static <T> ItemsViewModel.Column<T> stateColumn(Function<T, ObjectState> state) {
        return ItemsViewModel.Column.<T>text(Messages.get("resources.state"), 100, item -> state(state.apply(item)))
                .toned(item -> state.apply(item).active() ? Tone.GOOD : Tone.NEUTRAL);
    }

    public static <T> ItemsViewModel.Column<T> autostartColumn(Function<T, ObjectState> state) {
        return ItemsViewModel.Column.text(
                Messages.get("resources.autostart"),
                85,
                item -> yesOrNo(state.apply(item).autostart()));
    }

    public static String yesOrNo(boolean yes) {
        return yes ? Messages.get("resources.yes") : Messages.get("resources.no");
    }

    private static String state(ObjectState state) {
        if (!state.active()) {
            return Messages.get("resources.stopped");
        }
        return state.persistent() ? Messages.get("resources.active") : Messages.get("resources.transient");
    }
}
