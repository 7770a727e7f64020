package org.virtloom.connection.console.spice.usb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.console.spice.ChannelId;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.console.spice.SpiceSession;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.UsbDevice;
import org.virtloom.model.text.Text;

/** One redirected USB device. usbredirect handles the device, and this class relays bytes between it and a channel. */
public final class UsbRelay {
    private static final Logger LOG = LoggerFactory.getLogger(UsbRelay.class);
    private static final int DATA = 101;
    private static final int CHUNK_BYTES = 64 << 10;
    private static final int MOST_WAITING_BYTES = 1 << 20;
    private static final int CONNECT_MILLIS = 15_000;
    private static final int KEPT_OUTPUT_BYTES = 4096;
    private static final int LAST_WORDS_SECONDS = 2;

    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private final CompletableFuture<String> output = new CompletableFuture<>();
    private final UsbDevice device;
    private final ChannelId id;

    public UsbRelay(UsbDevice device, ChannelId id) {
        this.device = device;
        this.id = id;
    }

    public void start(SpiceSession session, UsbDevices devices) {
        Worker.spawn("spice-usb", () -> {
            try {
                run(session, devices.command(device));
            } catch (IOException e) {
                fail(e.toString());
            } catch (RuntimeException e) {
                ended.completeExceptionally(e);
            }
        });
    }

    /** Completes after {@link #close()}, or fails with the reason why the device is no longer redirected. */
    public CompletableFuture<Done> ended() {
        return ended;
    }

    public void close() {
        ended.complete(Done.DONE);
    }

    // usbredirect supports only TCP. It connects to us, so that the device is never exposed on a listening port.
    private void run(SpiceSession session, List<String> command) throws IOException {
        Socket accepted;
        try (ServerSocket door = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            door.setSoTimeout(CONNECT_MILLIS);
            Process program = new ProcessBuilder(
                            Stream.concat(command.stream(), Stream.of("--to", "127.0.0.1:" + door.getLocalPort()))
                                    .toList())
                    .redirectErrorStream(true)
                    .start();
            Worker.spawn("usbredirect", () -> watch(program));
            Futures.afterwards(ended, Runnable::run, () -> {
                shut(door);
                program.destroy();
            });
            accepted = door.accept();
        }
        try (Socket socket = accepted) {
            Futures.afterwards(ended, Runnable::run, () -> shut(socket));
            socket.setTcpNoDelay(true);
            SpiceChannel channel = session.open(id, 0, message -> toDevice(message, socket));
            Futures.afterwards(ended, Runnable::run, channel::close);
            Futures.whenDone(
                    channel.ended(),
                    Runnable::run,
                    ended::complete,
                    failure -> ended.completeExceptionally(
                            new ExplainedException(Text.of("sharing.usb.lost", device.name()), failure.getMessage())));
            toGuest(socket.getInputStream(), channel);
            fail(output.completeOnTimeout("", LAST_WORDS_SECONDS, TimeUnit.SECONDS)
                    .join());
        }
    }

    private static void toDevice(Incoming message, Socket socket) throws IOException {
        if (message.type() != DATA) {
            throw new WireException("USB data is compressed, which was not agreed");
        }
        socket.getOutputStream().write(message.bytes(message.remaining()));
    }

    private void toGuest(InputStream in, SpiceChannel channel) throws IOException {
        byte[] chunk = new byte[CHUNK_BYTES];
        for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
            channel.send(new Outgoing(DATA).bytes(chunk, 0, count));
            // A disk can be faster than the link.
            while (channel.waitingBytes() > MOST_WAITING_BYTES && !ended.isDone()) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            }
        }
    }

    private void watch(Process program) {
        String said = "";
        try (InputStream in = program.getInputStream()) {
            said = new String(in.readNBytes(KEPT_OUTPUT_BYTES), UTF_8).strip();
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            LOG.debug("The output of usbredirect broke off", e);
        }
        output.complete(said);
        fail(said);
    }

    private void fail(String detail) {
        ended.completeExceptionally(new ExplainedException(Text.of("sharing.usb.failed", device.name()), detail));
    }

    private static void shut(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("Closing a socket to usbredirect failed", e);
        }
    }
}
