package org.virtloom.connection.rpc;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.calls.Events;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.Frame;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.connection.wire.WireException;
import org.virtloom.connection.wire.XdrReader;
import org.virtloom.connection.wire.XdrWriter;
import org.virtloom.model.text.Text;

/** Speaks libvirt's RPC protocol over a link, with many calls in flight. One thread reads and one writes. */
final class RemoteDriver implements Driver {
    private static final Logger LOG = LoggerFactory.getLogger(RemoteDriver.class);
    private static final int BUFFER_BYTES = 64 << 10;

    private static final int PARTING_SECONDS = 2;

    private final Link link;
    private final Object host;
    private final Outbox outbox = new Outbox();
    private final KeepAlive keepAlive = new KeepAlive(outbox);
    private final Worker timer = new Worker("libvirt-keepalive");
    private final AtomicInteger serials = new AtomicInteger();
    private final Map<Integer, PendingCall<?>> pending = new ConcurrentHashMap<>();
    private final Map<Integer, RemoteStream> streams = new ConcurrentHashMap<>();
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private final AtomicReference<ConnectionException> endedBy = new AtomicReference<>();
    private final CompletableFuture<Done> hungUp = new CompletableFuture<>();
    private final CompletableFuture<Done> closed = new CompletableFuture<>();

    private RemoteDriver(Link link, Object host) {
        this.host = host;
        this.link = link;
    }

    @Override
    public Object host() {
        return host;
    }

    static RemoteDriver over(Link link, Object host) {
        RemoteDriver driver = new RemoteDriver(link, host);
        Worker.spawn("libvirt-read", driver::readFrames);
        Worker.spawn("libvirt-write", driver::writeFrames);
        return driver;
    }

    void startKeepAlive(Duration interval) {
        timer.every(interval, () -> {
            if (!keepAlive.tick()) {
                fail(new ConnectionException(Text.of("connection.silent")));
            }
        });
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        return send(call, serials.incrementAndGet(), Outbox.Lane.of(priority));
    }

    @Override
    public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
        int serial = serials.incrementAndGet();
        RemoteStream stream = new RemoteStream(outbox, call.procedure(), serial, sink);
        streams.put(serial, stream);
        Futures.afterwards(stream.ended(), Runnable::run, () -> streams.remove(serial));
        return send(call, serial, Outbox.Lane.USER)
                .whenComplete((reply, failure) -> {
                    if (failure != null) {
                        streams.remove(serial);
                    }
                })
                .thenApply(stream::opened);
    }

    @Override
    public void addEventListener(Consumer<Event> listener) {
        listeners.add(listener);
    }

    @Override
    public CompletableFuture<Done> closed() {
        return closed;
    }

    @Override
    public void close() {
        if (end(new ConnectionException(Text.of("connection.closed")))) {
            // libvirtd 9.0 can crash when a client that has subscribed to events disconnects in the middle of a call.
            CompletableFuture<Done> quiet =
                    listeners.isEmpty() ? completedFuture(Done.DONE) : outbox.answeredAfterClosing();
            Futures.afterwards(
                    quiet.completeOnTimeout(Done.DONE, PARTING_SECONDS, TimeUnit.SECONDS), Runnable::run, () -> {
                        hangUp();
                        closed.complete(Done.DONE);
                    });
        }
    }

    void fail(ConnectionException cause) {
        if (end(cause)) {
            hangUp();
            closed.completeExceptionally(cause);
        }
    }

    private <R> CompletableFuture<R> send(Call<R> call, int serial, Outbox.Lane lane) {
        Frame frame;
        try {
            XdrWriter arguments = new XdrWriter();
            call.writeArguments(arguments);
            frame = new Frame(
                    new Frame.Header(Frame.REMOTE_PROGRAM, call.procedure(), Frame.TYPE_CALL, serial, Frame.STATUS_OK),
                    arguments.toBytes());
        } catch (IllegalArgumentException e) {
            return failedFuture(e);
        }
        CompletableFuture<R> result = new CompletableFuture<>();
        pending.put(serial, new PendingCall<>(call, result));
        outbox.post(lane, frame);
        // Check this last: if the connection ends later, the cleanup finds this call among the pending ones.
        ConnectionException ended = endedBy.get();
        if (ended != null) {
            pending.remove(serial);
            result.completeExceptionally(ended);
        }
        return result;
    }

    private void readFrames() {
        try (InputStream in = new BufferedInputStream(keepAlive.watch(link.input()), BUFFER_BYTES)) {
            while (!hungUp.isDone()) {
                Frame frame = Frame.read(in);
                if (endedBy.get() == null) {
                    dispatch(frame);
                } else if (frame.header().type() == Frame.TYPE_REPLY) {
                    outbox.answered(frame.header().serial());
                }
            }
        } catch (WireException e) {
            fail(new ConnectionException(Text.of("connection.notLibvirt"), e.getMessage()));
        } catch (IOException e) {
            linkBroke(e);
        } finally {
            fail(new ConnectionException(Text.of("connection.unexpected")));
        }
    }

    private void dispatch(Frame frame) throws WireException {
        Frame.Header header = frame.header();
        if (header.program() == Frame.KEEPALIVE_PROGRAM) {
            keepAlive.receive(frame);
        } else if (header.program() != Frame.REMOTE_PROGRAM) {
            // A newer daemon may send events of an unknown program, but never a reply for one.
            if (header.type() != Frame.TYPE_MESSAGE) {
                throw new WireException(
                        "a message is for the unknown program 0x" + Integer.toHexString(header.program()));
            }
        } else if (header.type() == Frame.TYPE_MESSAGE) {
            announce(frame);
        } else if (header.type() == Frame.TYPE_REPLY && pending.containsKey(header.serial())) {
            Optional.ofNullable(pending.remove(header.serial())).ifPresent(call -> {
                outbox.answered(header.serial());
                call.complete(frame);
            });
        } else {
            // Data still arrives for a while after a stream is aborted.
            Optional.ofNullable(streams.get(header.serial())).ifPresent(stream -> stream.receive(frame));
        }
    }

    private void announce(Frame frame) {
        try {
            Event event = Events.read(frame.header().procedure(), new XdrReader(frame.payload()));
            if (event != null) {
                listeners.forEach(listener -> listener.accept(event));
            }
        } catch (WireException e) {
            LOG.warn("Skipped unreadable event {}: {}", frame.header().procedure(), e.getMessage());
        }
    }

    private void writeFrames() {
        Outbox.Parcel parcel = null;
        try (OutputStream out = new BufferedOutputStream(link.output(), BUFFER_BYTES)) {
            parcel = outbox.take();
            while (parcel != null) {
                parcel.frame().write(out);
                keepAlive.sent(parcel.frame());
                parcel.written().complete(Done.DONE);
                parcel = link.needsFramesApart() ? null : outbox.poll();
                if (parcel == null) {
                    out.flush();
                    parcel = outbox.take();
                }
            }
            // Closing the stream would close the link.
            hungUp.join();
        } catch (IOException | InterruptedException e) {
            linkBroke(e);
            if (parcel != null) {
                parcel.written().completeExceptionally(requireNonNull(endedBy.get()));
            }
        }
    }

    private void linkBroke(Exception cause) {
        if (endedBy.get() == null) {
            fail(link.diagnose()
                    .orElseGet(() -> new ConnectionException(Text.of("connection.lost"), cause.getMessage())));
        }
    }

    private boolean end(ConnectionException cause) {
        if (!endedBy.compareAndSet(null, cause)) {
            return false;
        }
        outbox.close(cause);

        pending.forEach((serial, call) -> call.result()
                .completeExceptionally(
                        call.call().writes() && outbox.isUnanswered(serial) ? cause.withUnknownOutcome() : cause));
        pending.clear();
        streams.values().forEach(stream -> stream.ended().completeExceptionally(cause));
        timer.close();
        return true;
    }

    private void hangUp() {
        hungUp.complete(Done.DONE);
        try {
            link.close();
        } catch (IOException e) {
            LOG.debug("Closing the link failed", e);
        }
    }
}
