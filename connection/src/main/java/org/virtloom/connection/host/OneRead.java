package org.virtloom.connection.host;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.file.Files;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.transport.LocalSockets;
import org.virtloom.model.uri.Transport;

/** Connects with the fewest rights that work, runs one query, and disconnects. */
public final class OneRead {
    private OneRead() {}

    /**
     * {@code reading} is a read-only endpoint. If the daemon's read-only socket is turned off, locally or behind ssh,
     * the read-write socket is used.
     */
    public static <T> CompletableFuture<T> from(DriverSource drivers, Endpoint reading, HostQuery<T> query) {
        Endpoint writing =
                new Endpoint(reading.uri(), false, reading.config(), reading.environment(), reading.credentials());
        boolean onlyWriting = reading.uri().transport() == Transport.UNIX
                && Files.notExists(LocalSockets.choose(reading))
                && Files.exists(LocalSockets.choose(writing));
        Opener opener = () -> drivers.open(onlyWriting ? writing : reading)
                .exceptionallyCompose(failure -> Futures.unwrap(failure) instanceof ConnectionException refused
                                && refused.text().is("connection.sshNoDaemon")
                        ? drivers.open(writing)
                        : failedFuture(failure));
        return opener.with(query::read);
    }
}
