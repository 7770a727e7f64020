package org.virtloom.ui.fleet;

import java.time.Duration;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.platform.Environment;

/** Looks again each second. Unlike a folder watch, that also follows links, and folders that do not exist yet. */
public final class SurroundingsWatcher implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final Worker worker = new Worker("libvirt.conf");
    private Surroundings last;

    public SurroundingsWatcher(Environment environment, Surroundings initial, Consumer<Surroundings> onChange) {
        last = initial;
        worker.every(INTERVAL, () -> {
            Surroundings now = Surroundings.read(environment);
            if (!now.equals(last)) {
                last = now;
                onChange.accept(now);
            }
        });
    }

    @Override
    public void close() {
        worker.close();
    }
}
