package org.virtloom.connection.transport;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.Text;

/**
 * Reaches a daemon on this machine.
 *
 * @param unit the systemd unit that provides the socket, if that is known
 */
record UnixDialer(Path socket, Optional<String> unit) implements Dialer {
    UnixDialer(Path socket) {
        this(socket, Optional.empty());
    }

    @Override
    public Link dial() {
        try {
            return new ChannelLink(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
        } catch (IOException e) {
            if (Files.notExists(socket)) {
                throw new ConnectionException(Text.of("connection.noSocket", socket), e.getMessage());
            }
            boolean allowed = Files.isWritable(socket);
            throw new ConnectionException(
                    allowed
                            ? unit.map(name -> Text.of("connection.socketDead", socket, name))
                                    .orElseGet(() -> Text.of("connection.otherSocketDead", socket))
                            : Text.of("connection.socketDenied", socket),
                    e.getMessage());
        }
    }
}
