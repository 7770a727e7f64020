package org.virtloom.ui.machine.console;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes values to the UI thread. Only the newest value is delivered, so that a guest cannot flood that thread. */
final class Latest<T> implements Consumer<T> {
    private final AtomicReference<@Nullable T> waiting = new AtomicReference<>();
    private final Executor ui;
    private final Consumer<T> target;

    Latest(Executor ui, Consumer<T> target) {
        this.ui = ui;
        this.target = target;
    }

    @Override
    public void accept(T value) {
        if (waiting.getAndSet(value) == null) {
            ui.execute(() -> target.accept(requireNonNull(waiting.getAndSet(null))));
        }
    }
}
