package org.virtloom.connection.host;

import java.time.Duration;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.platform.Environment;

/**
 * Polls the files each second. Unlike a folder watch, that also works for links and for folders that do not exist yet.
 */
public final class ClientDefaultsWatcher implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final Worker worker = new Worker("libvirt.conf");
    private ClientDefaults last;

    public ClientDefaultsWatcher(Environment environment, ClientDefaults initial, Consumer<ClientDefaults> onChange) {
        last = initial;
        worker.every(INTERVAL, () -> {
            ClientDefaults now = ClientDefaults.read(environment);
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
