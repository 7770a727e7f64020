package org.virtloom.connection.transport;

import java.net.InetAddress;
import org.virtloom.connection.login.Credentials;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.RemoteMode;
import org.virtloom.model.uri.RemoteProxy;

/** All that decides how a daemon is reached. */
public record Endpoint(
        LibvirtUri uri, boolean readOnly, ClientConfig config, Environment environment, Credentials credentials) {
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
            case UNIX -> new UserDaemon(this).dialer();
            case TCP -> new TcpDialer(host(), uri.port());
            case TLS -> new TlsDialer(this);
            case SSH, LIBSSH, LIBSSH2 -> new SshDialer(this, SshCommand.toDaemon(this));
            case EXT -> new ExternalDialer(uri);
        };
    }

    public InetAddress[] addresses() {
        return new TcpDialer(host(), uri.port()).addresses();
    }
}
