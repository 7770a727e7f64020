package org.virtloom.connection.operation.transfer;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.LongConsumer;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.SparseSink;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.text.Text;

/** Streams one volume into another, which may be on another host, in constant memory. Its methods block. */
final class VolumeRelay {
    private static final int MOST_WAITING_BYTES = 20 << 20;
    private static final int PIECES_IN_FLIGHT = 8;
    private static final int ZEROS_AT_ONCE = 4 * Transfer.BLOCK;

    /**
     * One end of the copy. Only a file gets holes: a new device may hold old data, which a hole would leave in place.
     */
    record End(Driver driver, VolumeRef volume, boolean isFile) {
        int flags() {
            return isFile ? Transfer.SPARSE : 0;
        }
    }

    /** A piece of data, or else a hole. A piece of length 0 ends the stream. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Piece(byte[] data, long length) {}

    private final Steps steps;
    private final Transfer transfer;
    private final End from;
    private final End to;
    private final long length;
    private final BlockChecksum sent = new BlockChecksum();
    private final Deque<CompletableFuture<Done>> inFlight = new ArrayDeque<>();

    VolumeRelay(Steps steps, Transfer transfer, End from, End to, long length) {
        this.steps = steps;
        this.transfer = transfer;
        this.from = from;
        this.to = to;
        this.length = length;
    }

    /**
     * {@code head} replaces the same number of bytes at the start. {@code progress} receives the number of bytes done.
     */
    void copy(byte[] head, LongConsumer progress) {
        Inbox inbox = new Inbox();
        DataStream<Done> upload =
                transfer.open(to.driver, new VolumeUpload(to.volume, 0, length, to.flags()), data -> {});
        try {
            send(upload, new Piece(head, head.length));
            if (head.length < length) {
                DataStream<Done> download = transfer.download(
                        from.driver,
                        new VolumeDownload(from.volume, head.length, length - head.length, from.flags()),
                        inbox);
                Futures.afterwards(download.ended(), Runnable::run, inbox::end);
                try {
                    for (Piece piece = inbox.take(); piece.length > 0; piece = inbox.take()) {
                        steps.stopIfCancelled();
                        send(upload, piece);
                        progress.accept(sent.length());
                    }
                    transfer.await(download, download.ended());
                } finally {
                    download.abort();
                }
            }
            if (sent.length() != length) {
                throw new ExplainedException(
                        Text.of("storage.downloadShort", sent.length(), length, from.volume.name()), "");
            }
            upload.finish();
            transfer.await(upload, upload.ended());
        } finally {
            inbox.close();
            upload.abort();
        }
    }

    /** Reads the copy back, and says whether it is what was sent. */
    boolean verify(LongConsumer progress) {
        BlockChecksum read = new BlockChecksum();
        DataStream<Done> download =
                transfer.download(to.driver, new VolumeDownload(to.volume, 0, length, to.flags()), new SparseSink() {
                    @Override
                    public void accept(byte[] data) {
                        read.accept(data);
                        progress.accept(read.length());
                    }

                    @Override
                    public void hole(long zeros) {
                        read.hole(zeros);
                    }
                });
        transfer.await(download, download.ended());
        return read.length() == length && read.value() == sent.value();
    }

    private void send(DataStream<Done> upload, Piece piece) {
        byte[] data = piece.data;
        if (data.length == 0) {
            sent.hole(piece.length);
            sendZeros(upload, piece.length);
            return;
        }
        sent.accept(data);
        for (int at = 0; at < data.length; ) {
            int start = Transfer.endOfRun(data, at, data.length, true);
            sendZeros(upload, start - at);
            at = Transfer.endOfRun(data, start, data.length, false);
            if (at > start) {
                keepPace(upload, upload.send(at - start == data.length ? data : Arrays.copyOfRange(data, start, at)));
            }
        }
    }

    private void sendZeros(DataStream<Done> upload, long count) {
        if (to.isFile && count > 0) {
            keepPace(upload, upload.sendHole(count));
            return;
        }
        for (long left = count; left > 0; left -= ZEROS_AT_ONCE) {
            steps.stopIfCancelled();
            keepPace(upload, upload.send(new byte[(int) Math.min(left, ZEROS_AT_ONCE)]));
        }
    }

    private void keepPace(DataStream<Done> upload, CompletableFuture<Done> leaving) {
        inFlight.add(leaving);
        if (inFlight.size() > PIECES_IN_FLIGHT) {
            transfer.await(upload, inFlight.remove());
        }
    }

    /** When it is full it blocks the source's connection, so a slow destination slows the source. */
    private static final class Inbox implements SparseSink {
        private final BlockingQueue<Piece> pieces = new LinkedBlockingQueue<>();
        private final Semaphore room = new Semaphore(MOST_WAITING_BYTES);
        private volatile boolean closed;

        @Override
        public void accept(byte[] data) {
            if (!closed && data.length > 0) {
                room.acquireUninterruptibly(Math.min(data.length, MOST_WAITING_BYTES));
                pieces.add(new Piece(data, data.length));
            }
        }

        @Override
        public void hole(long zeros) {
            if (zeros > 0) {
                pieces.add(new Piece(new byte[0], zeros));
            }
        }

        void end() {
            pieces.add(new Piece(new byte[0], 0));
        }

        Piece take() {
            try {
                Piece piece = pieces.take();
                room.release(Math.min(piece.data.length, MOST_WAITING_BYTES));
                return piece;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
        }

        void close() {
            closed = true;
            room.release(MOST_WAITING_BYTES);
        }
    }
}
