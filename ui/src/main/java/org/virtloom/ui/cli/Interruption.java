package org.virtloom.ui.cli;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Makes Ctrl+C cancel cleanly: the program exits only after its jobs have been rolled back and reported. */
final class Interruption implements AutoCloseable {
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private final Thread hook = new Thread(this::interrupt, "interruption");
    private volatile Optional<Runnable> cancel = Optional.empty();
    private volatile int planned = RootCommand.FAILED;

    Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Until this is called nothing has been changed, and Ctrl+C ends the program at once. */
    void cancels(Runnable action) {
        cancel = Optional.of(action);
    }

    int endWith(int exitStatus) {
        planned = exitStatus;
        return exitStatus;
    }

    @Override
    public void close() {
        status.complete(planned);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException interrupted) {
            // The shutdown hook is already running, and will end the program.
            status.join();
        }
    }

    private void interrupt() {
        cancel.ifPresentOrElse(
                action -> {
                    action.run();
                    // Otherwise the exit status would be that of the signal, regardless of the outcome of the jobs.
                    Runtime.getRuntime().halt(status.join());
                },
                () -> Runtime.getRuntime().halt(RootCommand.FAILED));
    }
}
