package org.virtloom.connection.console.vnc;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Text;

/** A display over the RFB protocol, with QEMU's extensions. One thread reads and decodes, and one writes. */
public final class VncDisplay implements Display {
    private static final Logger LOG = LoggerFactory.getLogger(VncDisplay.class);
    private static final int GREETING_BYTES = 12;
    private static final int LOGIN_SECONDS = 30;
    private static final int FAREWELL_SECONDS = 1;
    // In relative mode, a movement is sent as an offset from this value.
    private static final int STANDSTILL = 0x7fff;

    /** Puts TLS over a link, for a server that wants it. */
    public interface Tls {
        Link secure(Link plain) throws IOException;
    }

    /** How to log in, and which encodings to ask for, the best first. */
    public record Options(Optional<String> password, Tls tls, List<Encoding> encodings) {
        @Override
        public String toString() {
            return encodings.toString();
        }
    }

    private final CompletableFuture<Done> opened = new CompletableFuture<>();
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private final CompletableFuture<Done> written = new CompletableFuture<>();
    private final RfbOutput out =
            new RfbOutput(() -> ended.completeExceptionally(new ConnectionException(Text.of("console.stalled"))));
    private final RfbClipboard clipboard;
    private final Listener listener;
    private volatile Optional<RfbReader> reader = Optional.empty();
    private volatile boolean fewerColours;

    private VncDisplay(Listener listener) {
        this.listener = listener;
        clipboard = new RfbClipboard(out, listener::clipboardChanged);
    }

    /** Uses the first route on which a server answers. */
    public static VncDisplay open(List<Dialer> ways, Options options, Listener listener) {
        VncDisplay display = new VncDisplay(listener);
        Futures.afterwards(display.ended, Runnable::run, display.out::finish);
        CompletableFuture.delayedExecutor(LOGIN_SECONDS, TimeUnit.SECONDS, Runnable::run)
                .execute(giveUp(display.opened, display.ended));
        Worker.spawn("vnc-read", () -> display.run(ways, options));
        return display;
    }

    @Override
    public CompletableFuture<Done> opened() {
        return opened;
    }

    @Override
    public CompletableFuture<Done> ended() {
        return ended;
    }

    @Override
    public void key(Key key, boolean down) {
        reader.ifPresent(server -> {
            if (server.takesKeyPlaces() && key.code() != 0) {
                out.keyPlace(key, down);
            } else if (key.symbol() != 0) {
                out.keySymbol(key.symbol(), down);
            }
        });
    }

    @Override
    public void pointAt(int buttons, int x, int y) {
        reader.ifPresent(server -> out.pointer(buttons, x, y));
    }

    @Override
    public void moveBy(int buttons, int right, int down) {
        pointAt(buttons, STANDSTILL + right, STANDSTILL + down);
    }

    @Override
    public void resize(int width, int height) {
        reader.flatMap(RfbReader::resizableScreen)
                .filter(id -> Picture.isSane(width, height))
                .ifPresentOrElse(id -> out.desktopSize(width, height, id), listener::resizeRefused);
    }

    @Override
    public void allowFewerColours(boolean allowed) {
        fewerColours = allowed;
        reader.ifPresent(server -> server.depth.allow(allowed));
    }

    @Override
    public void offerClipboard(String text) {
        reader.ifPresent(server -> clipboard.offer(text));
    }

    /** Asks for the whole screen again. */
    public void refresh() {
        reader.ifPresent(server -> out.requestUpdate(false, server.screen()));
    }

    @Override
    public void close() {
        ended.complete(Done.DONE);
    }

    // Static, so that the pending timer does not keep the pixels of a closed display in memory.
    private static Runnable giveUp(CompletableFuture<Done> opened, CompletableFuture<Done> ended) {
        return () -> {
            if (!opened.isDone()) {
                ended.completeExceptionally(new ConnectionException(Text.of("console.noAnswer", LOGIN_SECONDS)));
            }
        };
    }

    private void run(List<Dialer> ways, Options options) {
        try {
            ConnectionException unreachable = new ConnectionException(Text.of("console.lost"));
            for (Dialer way : ways) {
                try {
                    Link link = way.dial();
                    Futures.afterwards(ended, Runnable::run, () -> hangUp(link));
                    serve(link, greeting(link), options);
                    return;
                } catch (ConnectionException e) {
                    unreachable = e;
                }
            }
            ended.completeExceptionally(unreachable);
        } catch (RuntimeException e) {
            ended.completeExceptionally(e);
        } finally {
            reader = Optional.empty();
            ended.completeExceptionally(new ConnectionException(Text.of("console.lost")));
        }
    }

    private static byte[] greeting(Link link) {
        try {
            byte[] greeting = new byte[GREETING_BYTES];
            new DataInputStream(link.input()).readFully(greeting);
            return greeting;
        } catch (IOException e) {
            throw link.diagnose().orElseGet(() -> new ConnectionException(Text.of("console.lost"), e.getMessage()));
        }
    }

    private void serve(Link plain, byte[] greeting, Options options) {
        RfbLogin login = new RfbLogin(plain, options);
        try {
            Link link = login.run(greeting);
            Worker.spawn("vnc-write", () -> write(link));
            try (RfbReader server = new RfbReader(link.input(), out, clipboard, listener)) {
                server.begin(options.encodings());
                reader = Optional.of(server);
                server.depth.allow(fewerColours);
                while (!ended.isDone()) {
                    // A server announces its extensions before it sends the first pixels.
                    if (server.next()) {
                        opened.complete(Done.DONE);
                    }
                }
            }
        } catch (WireException e) {
            ended.completeExceptionally(new ExplainedException(Text.of("console.garbled"), e.getMessage()));
        } catch (IOException e) {
            Text cause = login.brokeOffInTls() ? Text.of("console.tls.failed") : Text.of("console.lost");
            ended.completeExceptionally(new ConnectionException(cause, e.getMessage()));
        }
    }

    private void write(Link link) {
        try {
            out.drainTo(link.output());
        } catch (IOException | InterruptedException e) {
            LOG.debug("Writing to a display failed, as reading will", e);
        } finally {
            written.complete(Done.DONE);
        }
    }

    // Close after a short delay, so that the final key releases can be sent.
    private void hangUp(Link link) {
        Futures.afterwards(
                written.completeOnTimeout(Done.DONE, FAREWELL_SECONDS, TimeUnit.SECONDS), Runnable::run, () -> {
                    try {
                        link.close();
                    } catch (IOException e) {
                        LOG.debug("Closing a display's link failed", e);
                    }
                });
    }
}
