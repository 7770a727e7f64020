package org.virtloom.connection.driver;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One background thread with a timer. State that only its tasks touch needs no locks. After closing, tasks are dropped.
 */
public final class Worker implements Executor, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

    private final ThreadPoolExecutor executor;
    private final Scheduler scheduler;
    // A timer holds only a key, so that closing releases everything that the waiting tasks refer to.
    private final Map<Object, Runnable> waiting = new ConcurrentHashMap<>();

    public Worker(String name) {
        this(name, Scheduler.SYSTEM);
    }

    public Worker(String name, Scheduler scheduler) {
        this.scheduler = scheduler;
        executor = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                task -> daemon(name, task),
                new ThreadPoolExecutor.DiscardPolicy());
    }

    /** The clock that its timers follow. */
    public Scheduler scheduler() {
        return scheduler;
    }

    /** Starts a thread for one blocking task. It never keeps the program from exiting. */
    public static void spawn(String name, Runnable task) {
        daemon(name, task).start();
    }

    @Override
    public void execute(Runnable task) {
        executor.execute(guarded(task));
    }

    public void after(Duration delay, Runnable task) {
        Object key = new Object();
        waiting.put(key, task);
        scheduler.after(
                delay, this, () -> Optional.ofNullable(waiting.remove(key)).ifPresent(Runnable::run));
        if (executor.isShutdown()) {
            waiting.clear();
        }
    }

    public void every(Duration pause, Runnable task) {
        after(pause, () -> {
            guarded(task).run();
            every(pause, task);
        });
    }

    @Override
    public void close() {
        executor.shutdownNow();
        waiting.clear();
    }

    /** Runs the tasks already submitted, waits for them, and closes. It is used for the last writes when quitting. */
    public void finish(Duration patience) {
        executor.shutdown();
        try {
            if (!executor.awaitTermination(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                LOG.info("Tasks were still waiting at closing");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        close();
    }

    private static Runnable guarded(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException fault) {
                LOG.error("Unexpected failure", fault);
            }
        };
    }

    private static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}
