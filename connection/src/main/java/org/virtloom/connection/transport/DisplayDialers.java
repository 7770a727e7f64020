package org.virtloom.connection.transport;

import java.nio.file.Path;
import java.util.List;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;

/** Reaches a display with the same means as its daemon. */
public final class DisplayDialers {

    private static final int NOT_FOUND = 127;

    private DisplayDialers() {}

    /** For any route except a file descriptor, which needs a call to the daemon. */
    public static Dialer of(Endpoint endpoint, DisplayRoute route) {
        if (route instanceof DisplayRoute.Ssh ssh) {
            return () -> throughSsh(endpoint, ssh.onHost(), List.of());
        }
        return () -> {
            try {
                return (route instanceof DisplayRoute.Tcp tcp
                                ? new TcpDialer(tcp.host(), tcp.port())
                                : new UnixDialer(Path.of(route.place())))
                        .dial();
            } catch (ConnectionException e) {
                // Replace the dialers' own messages, which talk about a daemon.
                throw new ConnectionException(
                        route instanceof DisplayRoute.Tcp
                                ? Text.of("console.route.port", route.place())
                                : Text.of("console.route.socket", route.place()),
                        e.detail());
            }
        };
    }

    /** The socket of the local daemon. */
    public static Path daemonSocket(Endpoint endpoint) {
        return LocalSockets.choose(endpoint);
    }

    static Link throughSsh(Endpoint endpoint, DisplayRoute onHost, List<String> options) {
        return new SshDialer(endpoint, SshCommand.running(endpoint, relay(endpoint, onHost), options))
                .dial((status, errors) -> new ConnectionException(
                        status == NOT_FOUND
                                ? Text.of("console.route.noRelay", endpoint.host())
                                : Text.of("console.route.fromHost", onHost.place(), endpoint.host()),
                        errors));
    }

    // Run a program on the host, because servers often forbid ssh's port forwarding.
    private static String relay(Endpoint endpoint, DisplayRoute onHost) {
        String netcatTarget = "-U " + ShellWords.quote(SshCommand.notAnOption(onHost.place()));
        String socatTarget = "UNIX-CONNECT:" + onHost.place();
        if (onHost instanceof DisplayRoute.Tcp tcp) {
            netcatTarget = "-- " + ShellWords.quote(tcp.host()) + " " + tcp.port();
            socatTarget = "TCP:" + onHost.place();
        }
        // socat has a syntax of its own, in which other characters would be options or further commands.
        String socat = socatTarget.matches("[\\w./:\\[\\]-]+")
                ? "if command -v socat >/dev/null 2>&1; then exec socat - " + ShellWords.quote(socatTarget) + "; fi; "
                : "";
        return socat + SshCommand.netcatTo(endpoint, netcatTarget);
    }
}
