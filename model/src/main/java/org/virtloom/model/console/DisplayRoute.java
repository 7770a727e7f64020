package org.virtloom.model.console;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.HostNames;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.Transport;

/** One way to connect from this computer to a machine's display. */
public sealed interface DisplayRoute {
    /** Straight to a TCP port. */
    record Tcp(String host, int port) implements DisplayRoute {}

    /** To a UNIX socket on this computer. */
    record Unix(String path) implements DisplayRoute {}

    /** Through the connection's SSH login, and from there to a {@link Tcp} port or {@link Unix} socket. */
    record Ssh(DisplayRoute onHost) implements DisplayRoute {}

    /** A local daemon connects to the display, and passes us the file descriptor. */
    record Descriptor(int index) implements DisplayRoute {}

    /** The routes to try, in order. If there is none, the exception names the setting to change. */
    static List<DisplayRoute> find(LibvirtUri uri, boolean readOnly, Graphics graphics) throws InputException {
        boolean local = uri.transport() == Transport.UNIX;
        Optional<DisplayRoute> onHost = onHost(graphics);
        if (local) {
            // Often only QEMU's user may open the display's own socket.
            List<DisplayRoute> routes = Stream.concat(
                            onHost.stream(), readOnly ? Stream.empty() : Stream.of(new Descriptor(graphics.index())))
                    .toList();
            if (routes.isEmpty()) {
                throw new InputException(Text.of("console.route.readOnly"));
            }
            return routes;
        }
        DisplayRoute there = onHost.orElseThrow(() -> new InputException(
                graphics.tlsPort() == 0 ? Text.of("console.route.nowhere") : Text.of("console.route.tlsOnly")));
        if (Set.of(Transport.SSH, Transport.LIBSSH, Transport.LIBSSH2).contains(uri.transport())) {
            return List.of(new Ssh(there));
        }
        if (there instanceof Tcp && isWildcard(graphics.address())) {
            return List.of(new Tcp(uri.host().isEmpty() ? "localhost" : uri.host(), graphics.port()));
        }
        if (isLoopback(uri.host()) || (there instanceof Tcp tcp && !isLoopback(tcp.host()))) {
            return List.of(there);
        }
        throw new InputException(Text.of("console.route.hostOnly", there.place(), uri.host()));
    }

    /** The routes to SPICE's TLS port, if it has one. */
    static List<DisplayRoute> findTls(LibvirtUri uri, Graphics graphics) throws InputException {
        return graphics.tlsPort() == 0
                ? List.of()
                : find(
                        uri,
                        true,
                        new Graphics(
                                graphics.index(),
                                graphics.type(),
                                graphics.address(),
                                graphics.tlsPort(),
                                0,
                                "",
                                Optional.empty(),
                                false));
    }
    /** Whether the data stays on this computer, where compressing it would only cost time. */
    default boolean isLocal() {
        return this instanceof Tcp tcp ? isLoopback(tcp.host()) : !(this instanceof Ssh);
    }

    /** The address of the display, for messages. */
    default String place() {
        if (this instanceof Tcp tcp) {
            return HostNames.bracketed(tcp.host()) + ":" + tcp.port();
        }
        if (this instanceof Ssh ssh) {
            return ssh.onHost().place();
        }
        return this instanceof Unix unix ? unix.path() : "libvirt";
    }

    private static Optional<DisplayRoute> onHost(Graphics graphics) {
        if (!graphics.socket().isEmpty()) {
            return Optional.of(new Unix(graphics.socket()));
        }
        String address = graphics.address();
        String loopback = address.contains(":") ? "::1" : "127.0.0.1";
        return graphics.port() == 0
                ? Optional.empty()
                : Optional.of(new Tcp(isWildcard(address) ? loopback : address, graphics.port()));
    }

    private static boolean isWildcard(String address) {
        return address.matches("[0.:\\[\\]]*");
    }

    private static boolean isLoopback(String host) {
        return host.matches("(?i)|localhost|127(\\.\\d+){3}|\\[?[0:]+:0*1\\]?");
    }
}
