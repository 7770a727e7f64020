package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.SparseSink;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Frame;
import org.virtloom.connection.wire.WireException;
import org.virtloom.connection.wire.XdrReader;
import org.virtloom.connection.wire.XdrWriter;
import org.virtloom.model.text.Text;

/** A stream's frames carry the serial of the call that opened it. */
final class RemoteStream {
    // The largest packet that every daemon takes.
    private static final int PACKET_BYTES = 262_120;

    private final Outbox outbox;
    private final int procedure;
    private final int serial;
    private final Consumer<byte[]> sink;
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile @Nullable RuntimeException abortCause;

    RemoteStream(Outbox outbox, int procedure, int serial, Consumer<byte[]> sink) {
        this.outbox = outbox;
        this.procedure = procedure;
        this.serial = serial;
        this.sink = sink;
    }

    CompletableFuture<Done> ended() {
        return ended;
    }

    void receive(Frame frame) {
        RuntimeException aborted = abortCause;
        if (aborted != null) {
            // The daemon confirms an abort as it does a finish, and may do so before the aborting thread continues.
            ended.completeExceptionally(aborted);
        } else if (frame.header().status() == Frame.STATUS_ERROR) {
            ended.completeExceptionally(PendingCall.errorIn(frame));
        } else if (frame.header().status() == Frame.STATUS_OK) {
            ended.complete(Done.DONE);
        } else if (frame.header().type() == Frame.TYPE_STREAM_HOLE) {
            deliverHole(frame.payload());
        } else if (frame.payload().length == 0) {
            close(Frame.STATUS_OK);
        } else {
            deliver(frame.payload());
        }
    }

    <R> DataStream<R> opened(R reply) {
        return new DataStream<>() {
            @Override
            public R reply() {
                return reply;
            }

            @Override
            public CompletableFuture<Done> send(byte[] data) {
                return sendPackets(data);
            }

            @Override
            public CompletableFuture<Done> sendHole(long length) {
                XdrWriter hole = new XdrWriter();
                hole.writeLong(length);
                hole.writeInt(0);
                return outbox.add(
                        Outbox.Lane.STREAM,
                        new Frame(
                                new Frame.Header(
                                        Frame.REMOTE_PROGRAM,
                                        procedure,
                                        Frame.TYPE_STREAM_HOLE,
                                        serial,
                                        Frame.STATUS_CONTINUE),
                                hole.toBytes()));
            }

            @Override
            public void finish() {
                close(Frame.STATUS_OK);
            }

            @Override
            public void abort() {
                abortWith(new CancellationException());
            }

            @Override
            public CompletableFuture<Done> ended() {
                return ended;
            }
        };
    }

    private void deliver(byte[] data) {
        try {
            sink.accept(data);
        } catch (RuntimeException e) {
            abortWith(e);
        }
    }

    private CompletableFuture<Done> sendPackets(byte[] data) {
        if (closing.get() || ended.isDone()) {
            return ended.thenCompose(done -> failedFuture(new ConnectionException(Text.of("connection.closed"))));
        }
        CompletableFuture<Done> last = completedFuture(Done.DONE);
        for (int start = 0; start < data.length; start += PACKET_BYTES) {
            byte[] packet = Arrays.copyOfRange(data, start, Math.min(data.length, start + PACKET_BYTES));
            last = outbox.add(Outbox.Lane.STREAM, frame(Frame.STATUS_CONTINUE, packet));
        }
        return last;
    }

    private void abortWith(RuntimeException cause) {
        abortCause = cause;
        close(Frame.STATUS_ERROR);
        ended.completeExceptionally(cause);
    }

    private void close(int status) {
        if (!closing.getAndSet(true) && !ended.isDone()) {
            outbox.post(Outbox.Lane.STREAM, frame(status, new byte[0]));
        }
    }

    private Frame frame(int status, byte[] payload) {
        return new Frame(new Frame.Header(Frame.REMOTE_PROGRAM, procedure, Frame.TYPE_STREAM, serial, status), payload);
    }

    private void deliverHole(byte[] payload) {
        try {
            long length = new XdrReader(payload).readLong();
            if (length < 0 || !(sink instanceof SparseSink sparse)) {
                throw new WireException("a stream has a hole that cannot be");
            }
            sparse.hole(length);
        } catch (WireException e) {
            abortWith(new ConnectionException(Text.of("connection.badReply"), e.getMessage()));
        }
    }
}
