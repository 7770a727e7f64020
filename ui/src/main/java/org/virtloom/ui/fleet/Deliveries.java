package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.virtloom.ui.kit.Signal;

/**
 * Brings all hosts' news to the UI thread. What has piled up is applied in one go, and the fleet's signals fire once for
 * all of it, since each firing has every machine sorted again.
 */
final class Deliveries implements Executor {
    private final Executor ui;
    private final List<Signal> held;
    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean due = new AtomicBoolean();

    Deliveries(Executor ui, Signal... held) {
        this.ui = ui;
        this.held = List.of(held);
    }

    @Override
    public void execute(Runnable news) {
        waiting.add(news);
        schedule();
    }

    private void schedule() {
        if (!waiting.isEmpty() && !due.getAndSet(true)) {
            ui.execute(this::deliver);
        }
    }

    private void deliver() {
        due.set(false);
        held.forEach(Signal::hold);
        try {
            // Only what is here now, or a busy host could keep the thread permanently.
            for (int left = waiting.size(); left > 0; left--) {
                waiting.remove().run();
            }
        } finally {
            schedule();
            held.forEach(Signal::release);
        }
    }
}
