package org.virtloom.connection.rpc;

import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.IOException;
import org.newsclub.net.unix.AFUNIXSocket;
import org.newsclub.net.unix.AFUNIXSocketAddress;
import org.newsclub.net.unix.FileDescriptorCast;
import org.virtloom.connection.calls.AuthList;
import org.virtloom.connection.calls.AuthPolkit;
import org.virtloom.connection.calls.DomainOpenGraphicsFd;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Open;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.DisplayDialers;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.transport.StreamLink;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Frame;
import org.virtloom.connection.wire.WireException;
import org.virtloom.connection.wire.XdrReader;
import org.virtloom.connection.wire.XdrWriter;
import org.virtloom.model.text.Text;

/**
 * Has a local daemon connect to a display and pass the descriptor. The JDK's sockets cannot receive one, so this makes
 * a short connection of its own through junixsocket, whose native part is loaded only now.
 */
public record GraphicsDescriptor(Endpoint endpoint, DomainRef domain, int index) implements Dialer {
    private static final int AUTH_POLKIT = 2;
    private static final int TYPE_REPLY_WITH_DESCRIPTORS = 5;
    private static final int ANCILLARY_BYTES = 256;
    private static final int ANSWER_MILLIS = 60_000;

    @Override
    public Link dial() {
        if (!AFUNIXSocket.isSupported()) {
            throw new ConnectionException(Text.of("console.route.noDescriptor"));
        }
        try (AFUNIXSocket daemon =
                AFUNIXSocket.connectTo(AFUNIXSocketAddress.of(DisplayDialers.daemonSocket(endpoint)))) {
            daemon.setSoTimeout(ANSWER_MILLIS);
            daemon.ensureAncillaryReceiveBufferSize(ANCILLARY_BYTES);
            if (call(daemon, new AuthList()).contains(AUTH_POLKIT)) {
                call(daemon, new AuthPolkit());
            }
            String name = endpoint.uri().remoteName();
            call(daemon, new Open(name.isEmpty() ? null : name, 0));
            Frame reply = exchange(daemon, new DomainOpenGraphicsFd(domain, index));
            // The descriptor is attached to one extra byte after the reply.
            boolean follows = reply.header().type() == TYPE_REPLY_WITH_DESCRIPTORS
                    && daemon.getInputStream().read() >= 0;
            FileDescriptor[] received = follows ? daemon.getReceivedFileDescriptors() : null;
            if (received == null || received.length == 0) {
                throw new WireException("the daemon passed no descriptor");
            }
            // Duplicate it, because closing the daemon's socket also closes the descriptors received through it.
            AFUNIXSocket display =
                    requireNonNull(FileDescriptorCast.duplicating(received[0])).as(AFUNIXSocket.class);
            return new StreamLink(display.getInputStream(), display.getOutputStream(), display);
        } catch (IOException e) {
            throw new ConnectionException(Text.of("console.route.noDescriptor"), e.getMessage());
        }
    }

    private static <R> R call(AFUNIXSocket daemon, Call<R> call) throws IOException {
        return call.readReply(new XdrReader(exchange(daemon, call).payload()));
    }

    private static Frame exchange(AFUNIXSocket daemon, Call<?> call) throws IOException {
        XdrWriter arguments = new XdrWriter();
        call.writeArguments(arguments);
        new Frame(
                        new Frame.Header(Frame.REMOTE_PROGRAM, call.procedure(), Frame.TYPE_CALL, 0, Frame.STATUS_OK),
                        arguments.toBytes())
                .write(daemon.getOutputStream());
        Frame reply = Frame.read(daemon.getInputStream());
        if (reply.header().status() != Frame.STATUS_OK) {
            throw PendingCall.errorIn(reply);
        }
        return reply;
    }
}
