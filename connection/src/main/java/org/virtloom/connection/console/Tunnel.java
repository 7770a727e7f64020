package org.virtloom.connection.console;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.ChannelLink;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.Link;

/** A UNIX socket that leads to a display. SPICE connects once for each of its channels. */
final class Tunnel implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Tunnel.class);
    private static final int BUFFER_BYTES = 64 << 10;

    private final ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    private final List<Dialer> ways;
    private volatile Optional<RuntimeException> failure = Optional.empty();

    Tunnel(Path socket, List<Dialer> ways) throws IOException {
        this.ways = ways;
        server.bind(UnixDomainSocketAddress.of(socket));
        Worker.spawn("tunnel", this::accept);
    }

    /** Why the last connection did not reach the display. */
    Optional<RuntimeException> failure() {
        return failure;
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private void accept() {
        try {
            while (server.isOpen()) {
                Link viewer = new ChannelLink(server.accept());
                Worker.spawn("tunnel-in", () -> serve(viewer));
            }
        } catch (IOException e) {
            LOG.debug("A tunnel has closed", e);
        }
    }

    private void serve(Link viewer) {
        try (viewer;
                Link display = dial()) {
            Worker.spawn("tunnel-out", () -> {
                try (display) {
                    pump(viewer, display);
                } catch (IOException e) {
                    LOG.debug("A viewer has gone", e);
                }
            });
            failure = pump(display, viewer)
                    ? Optional.empty()
                    : display.diagnose().map(RuntimeException.class::cast);
        } catch (IOException e) {
            LOG.debug("A display has gone", e);
        } catch (RuntimeException e) {
            failure = Optional.of(e);
        }
    }

    private Link dial() {
        for (Dialer way : ways.subList(0, ways.size() - 1)) {
            try {
                return way.dial();
            } catch (ConnectionException e) {
                LOG.debug("Trying the next way to a display", e);
            }
        }
        return ways.get(ways.size() - 1).dial();
    }

    /** Returns whether any bytes were received. */
    private static boolean pump(Link from, Link to) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        boolean carried = false;
        for (int count = from.input().read(buffer);
                count >= 0;
                count = from.input().read(buffer)) {
            to.output().write(buffer, 0, count);
            to.output().flush();
            carried = true;
        }
        return carried;
    }
}
