package org.virtloom.connection.host;

import java.util.Optional;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Failure;

/**
 * The state of a host's connection.
 *
 * @param problem why the last attempt failed, or the connection ended
 * @param retries whether Virtloom reconnects automatically; it does not after a refused login
 */
public record HostState(ConnectionState connection, Optional<Failure> problem, boolean retries) {
    public static HostState of(ConnectionState connection) {
        return new HostState(connection, Optional.empty(), false);
    }

    public boolean is(ConnectionState wanted) {
        return connection == wanted;
    }
}
