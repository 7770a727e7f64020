package org.virtloom.connection.transport;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.Text;

/** Reaches a daemon over plain TCP, trying each address of the host. Port 0 means libvirt's own. */
record TcpDialer(String host, int port) implements Dialer {
    private static final int DEFAULT_PORT = 16_509;
    private static final int TIMEOUT_MILLIS = 10_000;

    @Override
    public Link dial() {
        return new ChannelLink(open());
    }

    SocketChannel open() {
        int chosenPort = port == 0 ? DEFAULT_PORT : port;
        IOException last = new IOException();
        for (InetAddress address : addresses()) {
            try {
                return connect(new InetSocketAddress(address, chosenPort));
            } catch (IOException e) {
                last = e;
            }
        }
        throw new ConnectionException(
                last instanceof ConnectException
                        ? Text.of("connection.refused", host, chosenPort)
                        : Text.of("connection.unreachable", host),
                last.getMessage());
    }

    InetAddress[] addresses() {
        try {
            return InetAddress.getAllByName(host);
        } catch (UnknownHostException e) {
            throw new ConnectionException(Text.of("connection.unknownHost", host), e.getMessage());
        }
    }

    private static SocketChannel connect(InetSocketAddress address) throws IOException {
        SocketChannel channel = SocketChannel.open();
        try {
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            channel.socket().connect(address, TIMEOUT_MILLIS);
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }
}
