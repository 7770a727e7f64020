package org.virtloom.connection.console.spice.screen;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.spice.ChannelType;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.transport.StreamLink;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Picture;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;

/** A server that plays a script on one channel and then disconnects, and the resulting state of the display. */
final class ScriptedServer implements Display.Listener {
    private static final byte[] GREETING = greeting();
    private static final int TYPE_IN_GREETING = 20;
    static final byte[] MAIN = script(
            new Packet(103).ints(7, 1, 1, 1, 0, 0, 0, 0),
            new Packet(104).ints(2).bytes(2, 0, 4, 0));
    volatile Framebuffer frame = new Framebuffer(1, 1);
    volatile int monitors;
    Throwable failure;

    static byte[] script(Packet... packets) {
        Outgoing all = new Outgoing(0).bytes(GREETING);
        Stream.of(packets).forEach(packet -> all.bytes(packet.framed()));
        return all.body();
    }

    static ScriptedServer play(ChannelType channel, byte[] script) {
        return play(channel, script, 0);
    }

    static ScriptedServer play(ChannelType channel, byte[] script, int monitor) {
        ScriptedServer seen = new ScriptedServer();
        CompletableFuture<Done> chosen = new CompletableFuture<>();
        SpiceConsole console = new SpiceConsole(
                new SpiceConsole.Options(
                        List.of(() -> {
                            chosen.join();
                            return link(channel, script);
                        }),
                        Optional.empty(),
                        false,
                        () -> completedFuture(false)),
                new Environment(
                        OperatingSystem.UNIX, false, Path.of("/nonexistent"), Path.of("/nonexistent"), Map.of()),
                wanted -> {
                    throw new IllegalArgumentException("no sound device");
                });
        SpiceDisplay display = console.join(seen).orElseThrow();
        display.showMonitor(monitor);
        chosen.complete(Done.DONE);
        seen.failure = display.ended()
                .handle((done, failure) -> failure)
                .orTimeout(1, TimeUnit.MINUTES)
                .join();
        return seen;
    }
    /** The start of a row, as RGB. */
    int[] row(int y, int width) {
        int[] row = new int[width];
        frame.getRow(0, y, row, 0, width);
        return IntStream.of(row).map(pixel -> pixel ^ Picture.OPAQUE).toArray();
    }

    @Override
    public void painted(Framebuffer screen) {
        frame = screen;
    }

    @Override
    public void monitorsChanged(int count) {
        monitors = count;
    }
    // The other channels log in, and then stay silent until they are closed.
    private static Link link(ChannelType scripted, byte[] script) {
        ByteArrayOutputStream heard = new ByteArrayOutputStream();
        CompletableFuture<Done> closed = new CompletableFuture<>();
        InputStream said = new InputStream() {
            private InputStream rest;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int type = heard.toByteArray()[TYPE_IN_GREETING];
                if (rest == null) {
                    rest = new ByteArrayInputStream(
                            type == scripted.number() ? script : type == ChannelType.MAIN.number() ? MAIN : GREETING);
                }
                int count = rest.read(into, offset, length);
                if (count < 0 && type != scripted.number()) {
                    closed.join();
                }
                return count;
            }
        };
        return new StreamLink(said, heard, () -> closed.complete(Done.DONE));
    }

    private static byte[] greeting() {
        try {
            KeyPairGenerator keys = KeyPairGenerator.getInstance("RSA");
            keys.initialize(1024);
            return new Outgoing(0)
                    .bytes("REDQ".getBytes(StandardCharsets.US_ASCII))
                    .s32(2)
                    .s32(2)
                    .s32(186)
                    .s32(0)
                    .bytes(keys.generateKeyPair().getPublic().getEncoded())
                    .s32(1)
                    .s32(1)
                    .s32(178)
                    .s32(0b1011)
                    .s32(0)
                    .s32(0)
                    .body();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
