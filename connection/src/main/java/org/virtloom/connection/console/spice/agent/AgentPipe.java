package org.virtloom.connection.console.spice.agent;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.WireException;

/** Carries the agent's messages on the main channel in small chunks. Sending a chunk needs a token. */
final class AgentPipe {
    static final int LONGEST_MESSAGE = 32 << 20;
    private static final int START = 106;
    private static final int DATA = 107;
    private static final int PROTOCOL = 1;
    private static final int HEADER_BYTES = 20;
    private static final int PIECE_BYTES = 2048;
    private static final int MOST_TOKENS = 1024;
    private static final int MOST_WAITING = 256;
    private static final int MOST_WAITING_BYTES = 3 * LONGEST_MESSAGE;

    private record Waiting(ByteBuffer bytes, CompletableFuture<Done> sent) {}

    private final Consumer<Outgoing> main;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private long tokens;

    // Only the reading thread touches these.
    private ByteArrayOutputStream arrived = new ByteArrayOutputStream();
    private int type;
    private int missing = HEADER_BYTES;
    private boolean inBody;

    AgentPipe(Consumer<Outgoing> main) {
        this.main = main;
    }

    /** Starts with a new agent, which gets unlimited tokens for sending to us. */
    void start(int firstTokens) {
        stop();
        expect(HEADER_BYTES, false);
        main.accept(new Outgoing(START).s32(-1));
        grant(firstTokens);
    }

    synchronized void stop() {
        tokens = 0;
        waiting.clear();
    }

    synchronized void grant(int more) {
        tokens = Math.min(MOST_TOKENS, tokens + Integer.toUnsignedLong(more));
        flush();
    }

    /** Whether so much is queued that the agent is clearly not reading the data that it requests. */
    synchronized boolean isClogged() {
        return waiting.size() > MOST_WAITING
                || waiting.stream()
                                .mapToLong(message -> message.bytes().capacity())
                                .sum()
                        > MOST_WAITING_BYTES;
    }

    void send(Outgoing message) {
        send(message, new CompletableFuture<>());
    }

    /** {@code sent} completes when the last chunk has been sent. */
    synchronized void send(Outgoing message, CompletableFuture<Done> sent) {
        byte[] body = message.body();
        waiting.add(new Waiting(
                ByteBuffer.wrap(new Outgoing(0)
                        .s32(PROTOCOL)
                        .s32(message.type())
                        .s64(0)
                        .s32(body.length)
                        .bytes(body)
                        .body()),
                sent));
        flush();
    }

    /** Adds a chunk, and returns the messages that are now complete. */
    List<Incoming> receive(Incoming piece) throws WireException {
        List<Incoming> complete = new ArrayList<>();
        while (piece.remaining() > 0 || missing == 0) {
            int count = Math.min(missing, piece.remaining());
            arrived.writeBytes(piece.bytes(count));
            missing -= count;
            if (missing == 0) {
                Incoming part = new Incoming(type, arrived.toByteArray(), 0, arrived.size());
                if (inBody) {
                    complete.add(part);
                    expect(HEADER_BYTES, false);
                } else {
                    readHeader(part);
                }
            }
        }
        return complete;
    }

    private void readHeader(Incoming header) throws WireException {
        int protocol = header.s32();
        type = header.s32();
        header.s64();
        int length = header.s32();
        if (protocol != PROTOCOL || length < 0 || length > LONGEST_MESSAGE) {
            throw new WireException("the agent's message claims protocol " + protocol + " and " + length + " bytes");
        }
        expect(length, true);
    }

    private void expect(int length, boolean body) {
        arrived = new ByteArrayOutputStream();
        missing = length;
        inBody = body;
    }

    private void flush() {
        while (tokens > 0 && !waiting.isEmpty()) {
            ByteBuffer bytes = waiting.element().bytes();
            byte[] piece = new byte[Math.min(PIECE_BYTES, bytes.remaining())];
            bytes.get(piece);
            tokens--;
            main.accept(new Outgoing(DATA).bytes(piece));
            if (!bytes.hasRemaining()) {
                waiting.remove().sent().complete(Done.DONE);
            }
        }
    }
}
