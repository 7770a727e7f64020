package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.virtloom.ui.kit.Signal;

/**
 * Delivers the updates of all hosts to the UI thread. Queued updates are applied together, and the fleet's signals fire
 * only once for them, since each firing sorts all machines again.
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
            // Run only what is queued now. Otherwise a busy host could block the UI thread for ever.
            for (int left = waiting.size(); left > 0; left--) {
                waiting.remove().run();
            }
        } finally {
            schedule();
            held.forEach(Signal::release);
        }
    }
}
