package org.virtloom.ui.kit;

import javafx.beans.property.LongProperty;
import javafx.beans.property.SimpleLongProperty;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;

/** Tells listeners that something changed, without saying what: they read it again. */
public final class Signal {
    private final LongProperty count = new SimpleLongProperty();

    private boolean held;
    private boolean missed;

    public void fire() {
        missed = held;
        if (!held) {
            count.set(count.get() + 1);
        }
    }

    /** Until {@link #release}, any number of firings become one. */
    public void hold() {
        held = true;
    }

    public void release() {
        held = false;
        if (missed) {
            fire();
        }
    }

    /** A value that differs after each change. */
    public ObservableValue<Number> changes() {
        return count;
    }

    public Subscription listen(Runnable listener) {
        return count.subscribe((before, after) -> listener.run());
    }
}
