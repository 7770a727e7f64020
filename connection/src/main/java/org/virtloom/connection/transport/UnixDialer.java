package org.virtloom.connection.transport;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.Messages;

/** Reaches a daemon on this machine. */
record UnixDialer(Path socket) implements Dialer {
    @Override
    public Link dial() {
        try {
            return new ChannelLink(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
        } catch (IOException e) {
            if (Files.notExists(socket)) {
                throw new ConnectionException(Messages.get("connection.noSocket", socket), e.getMessage());
            }
            boolean allowed = Files.isWritable(socket);
            throw new ConnectionException(
                    allowed
                            ? Messages.get("connection.socketDead", socket)
                            : Messages.get("connection.socketDenied", socket),
                    e.getMessage());
        }
    }
}
