package org.virtloom.connection.transport;

import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.RemoteMode;
import org.virtloom.model.uri.RemoteProxy;

/**
 * All that decides how a daemon is reached.
 *
 * @param terminalPrompts whether ssh may ask for passwords on the terminal; from a window it would wait there unseen
 */
public record Endpoint(
        LibvirtUri uri, boolean readOnly, ClientConfig config, Environment environment, boolean terminalPrompts) {

    public RemoteMode mode() {
        return uri.mode().orElse(config.mode());
    }

    public RemoteProxy proxy() {
        return uri.proxy().orElse(config.proxy());
    }

    public String host() {
        return uri.host().isEmpty() ? "localhost" : uri.host();
    }

    public Dialer dialer() {
        return switch (uri.transport()) {
            case UNIX -> new UnixDialer(LocalSockets.choose(this));
            case TCP -> new TcpDialer(host(), uri.port());
            case SSH, LIBSSH, LIBSSH2 -> new SshDialer(host(), SshCommand.toDaemon(this));
            case TLS, EXT ->
                throw new ConnectionException(
                        Messages.get("connection.transport", Words.of(uri.transport()), uri.driver()));
        };
    }
}
