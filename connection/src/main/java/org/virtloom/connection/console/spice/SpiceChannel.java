package org.virtloom.connection.console.spice;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.console.display.ConsoleSession;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.text.Text;

/** One connection of a session. One thread reads and answers pings and acknowledgements, and one writes. */
public final class SpiceChannel implements ConsoleSession {
    private static final Logger LOG = LoggerFactory.getLogger(SpiceChannel.class);
    private static final int FAREWELL_SECONDS = 1;
    private static final int SET_ACK = 3;
    private static final int PING = 4;
    private static final int LIST = 8;
    private static final int FIRST_OWN_MESSAGE = 101;
    private static final int ACK_SYNC = 1;
    private static final int ACK = 2;
    private static final int PONG = 3;
    /** Called on the channel's reader thread. An exception closes the channel. */
    public interface Handler {
        /** The login has worked, and nothing has been read yet. */
        default void linked(SpiceChannel channel) {}
        /** Receives every message except those that are common to all channels. */
        void received(Incoming message) throws IOException;
        /** The thread is about to wait for data. {@code caughtUp} is false if part of the next message has arrived. */
        default void waiting(boolean caughtUp) {}
    }

    private final CompletableFuture<Done> opened = new CompletableFuture<>();
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private final CompletableFuture<Done> written = new CompletableFuture<>();
    /** Completes after {@code ended}, once the connection can safely be closed. */
    private final CompletableFuture<Done> released = new CompletableFuture<>();

    private final List<DisplayStart> awaited = new CopyOnWriteArrayList<>();
    private final Outbox outbox = new Outbox();
    private final ChannelId id;
    private volatile int serverCapabilities;
    private int window;
    private int unacknowledged;

    SpiceChannel(ChannelId id) {
        this.id = id;
        Futures.afterwards(
                ended,
                Runnable::run,
                () -> Futures.afterwards(
                        DisplayStart.afterAll(awaited), Runnable::run, () -> released.complete(Done.DONE)));
        Futures.afterwards(released, Runnable::run, outbox::finish);
    }

    /** Keeps the connection open, even after the channel has ended, until a display has started. */
    void outlast(DisplayStart start) {
        awaited.add(start);
    }

    public ChannelId id() {
        return id;
    }

    @Override
    public CompletableFuture<Done> opened() {
        return opened;
    }

    @Override
    public CompletableFuture<Done> ended() {
        return ended;
    }
    /** Whether the server has announced the capability of this number. It is known once the channel is linked. */
    public boolean serverCan(int capability) {
        return (serverCapabilities & 1 << capability) != 0;
    }
    /** Queues a message, from any thread. The channel ends when 8 MB are waiting. */
    public void send(Outgoing message) {
        if (!released.isDone() && !outbox.offer(message.framed())) {
            ended.completeExceptionally(new ConnectionException(Text.of("console.stalled")));
        }
    }
    /** The number of queued bytes, so that a sender can slow down. */
    public int waitingBytes() {
        return outbox.waitingBytes();
    }

    @Override
    public void close() {
        ended.complete(Done.DONE);
    }
    /** Logs in and reads, until the channel ends. */
    void run(ChannelLogin login, int session, int capabilities, Handler handler) {
        try {
            ChannelLogin.Entered entered = login.enter(session, id, capabilities, this);
            serverCapabilities = entered.capabilities();
            Worker.spawn("spice-write", () -> write(entered.link()));
            handler.linked(this);
            opened.complete(Done.DONE);
            Inbox inbox = new Inbox(entered.link().input(), id.type().longestMessage(), handler);
            while (!released.isDone()) {
                take(inbox.next(), handler);
            }
        } catch (WireException e) {
            ended.completeExceptionally(new ExplainedException(Text.of("console.spice.garbled"), e.getMessage()));
        } catch (IOException e) {
            ended.completeExceptionally(new ConnectionException(Text.of("console.lost"), e.getMessage()));
        } catch (RuntimeException e) {
            ended.completeExceptionally(e);
        } finally {
            finishStart();
            ended.completeExceptionally(new ConnectionException(Text.of("console.lost")));
        }
    }
    /** Closes the link when the channel ends, after a short delay so that the final key releases can be sent. */
    void own(Link link) {
        Futures.afterwards(
                released,
                Runnable::run,
                () -> Futures.afterwards(
                        opened.isDone()
                                ? written.completeOnTimeout(Done.DONE, FAREWELL_SECONDS, TimeUnit.SECONDS)
                                : released,
                        Runnable::run,
                        link::hangUp));
    }

    private void take(Incoming message, Handler handler) throws IOException {
        if (window > 0 && ++unacknowledged >= window) {
            unacknowledged = 0;
            send(new Outgoing(ACK));
        }
        switch (message.type()) {
            case SET_ACK -> {
                send(new Outgoing(ACK_SYNC).s32(message.s32()));
                window = message.s32();
                unacknowledged = 0;
            }
            case PING -> send(new Outgoing(PONG).s32(message.s32()).s64(message.s64()));
            case LIST -> {
                for (int left = message.u16(); left > 0; left--) {
                    pass(message.at(message.s32()).nested(), handler);
                }
            }
            default -> pass(message, handler);
        }
    }
    // The other common messages are notices, or are for seamless migration and shared caches, which we do not request.
    private void pass(Incoming message, Handler handler) throws IOException {
        if (message.type() >= FIRST_OWN_MESSAGE) {
            finishStart();
            if (!ended.isDone()) {
                handler.received(message);
            }
        }
    }

    private void finishStart() {
        if (id.type() == ChannelType.DISPLAY) {
            awaited.forEach(DisplayStart::finish);
        }
    }

    private void write(Link link) {

        // On an SSH host, netcat notices that the server has disconnected only when it writes. So send an
        // acknowledgement when idle: the main channel does not count them, so it is harmless there.
        try {
            outbox.drainTo(
                    link.output(), id.type() == ChannelType.MAIN ? Optional.of(new Outgoing(ACK)) : Optional.empty());
        } catch (IOException | InterruptedException e) {
            LOG.debug("Writing to a channel failed, as reading will", e);
        } finally {
            written.complete(Done.DONE);
        }
    }
}
