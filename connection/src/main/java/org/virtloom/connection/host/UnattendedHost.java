package org.virtloom.connection.host;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.host.ConnectionState;

/** A host without a window: it has a thread of its own, and does not watch its machines. */
public final class UnattendedHost implements AutoCloseable {
    private final Worker thread = new Worker("host");
    private final CompletableFuture<Host> connected = new CompletableFuture<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Host host;

    /** Begins to connect. {@code patience} is how long an operation waits for the host when the link is lost. */
    public UnattendedHost(String name, DriverSource drivers, Endpoint endpoint, Optional<Duration> patience) {
        host = new Host(name, drivers, thread, patience, (before, now) -> take(now));
        thread.execute(() -> host.connect(endpoint));
    }

    /** Completes when the host is connected, and fails with the reason if the first attempt fails. */
    public CompletableFuture<Host> connected() {
        return connected;
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            CompletableFuture.runAsync(host::disconnect, thread).join();
            thread.close();
        }
    }

    private void take(HostState now) {
        if (now.is(ConnectionState.CONNECTED)) {
            connected.complete(host);
        }
        now.problem()
                .ifPresent(cause ->
                        connected.completeExceptionally(new ConnectionException(cause.cause(), cause.detail())));
    }
}
