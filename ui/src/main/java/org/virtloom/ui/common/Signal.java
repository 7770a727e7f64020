package org.virtloom.ui.common;

import javafx.beans.property.LongProperty;
import javafx.beans.property.SimpleLongProperty;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;

/** Tells listeners that something changed, without saying what: they read it again. */
public final class Signal {
    private final LongProperty count = new SimpleLongProperty();

    public void fire() {
        count.set(count.get() + 1);
    }

    /** A value that differs after each change. */
    public ObservableValue<Number> changes() {
        return count;
    }

    public Subscription listen(Runnable listener) {
        return count.subscribe((before, after) -> listener.run());
    }
}
