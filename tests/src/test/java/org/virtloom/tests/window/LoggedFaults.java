package org.virtloom.tests.window;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects the warnings that are logged until it is closed. */
final class LoggedFaults extends Handler {
    private final List<String> faults = new CopyOnWriteArrayList<>();

    LoggedFaults() {
        Logger.getLogger("").addHandler(this);
    }

    List<String> take() {
        List<String> taken = List.copyOf(faults);
        faults.removeAll(taken);
        return taken;
    }

    @Override
    public void publish(LogRecord entry) {
        if (entry.getLevel().intValue() >= Level.WARNING.intValue()) {
            // JavaFX's warnings do not say what led to them.
            String origin = Stream.of(new Throwable().getStackTrace())
                    .map(StackTraceElement::toString)
                    .filter(frame -> !frame.matches("java\\.(base|logging).*|.*javafx\\.(beans|binding).*"))
                    .limit(faults.isEmpty() ? 80 : 0)
                    .collect(Collectors.joining("\n"));
            faults.add(entry.getMessage() + " " + entry.getThrown() + "\n" + origin);
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        Logger.getLogger("").removeHandler(this);
    }
}
