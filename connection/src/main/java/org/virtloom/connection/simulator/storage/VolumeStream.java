package org.virtloom.connection.simulator.storage;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.simulator.core.SimulatedContent;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

/** An upload to a simulated volume, or a download from one. */
public final class VolumeStream implements DataStream<Done> {
    private final SimulatedHost host;
    private final VolumeRef volume;
    private final SimulatedContent received = new SimulatedContent();
    private final CompletableFuture<Done> ended = new CompletableFuture<>();

    private VolumeStream(SimulatedHost host, VolumeRef volume) {
        this.host = host;
        this.volume = volume;
    }

    public static boolean serves(StreamCall<?> call) {
        return call instanceof VolumeUpload || call instanceof VolumeDownload;
    }

    @SuppressWarnings("unchecked") // Both calls reply with Done.
    public static <R> DataStream<R> open(
            SimulatedHost host, StreamCall<R> call, Consumer<byte[]> sink, CompletableFuture<Done> connectionClosed) {
        VolumeStream stream = new VolumeStream(
                host, call instanceof VolumeUpload upload ? upload.volume() : ((VolumeDownload) call).volume());
        Futures.afterwards(
                connectionClosed,
                Runnable::run,
                () -> stream.ended.completeExceptionally(new ConnectionException(Text.of("connection.closed"))));
        if (call instanceof VolumeDownload download) {
            stream.endWith(() -> (download.length() == 0
                            ? contentOf(host, stream.volume)
                            : contentOf(host, stream.volume).part(download.offset(), download.length()))
                    .replay(sink));
        }
        return (DataStream<R>) (DataStream<?>) stream;
    }

    /** A volume that nothing was uploaded to is all zeros. */
    static SimulatedContent contentOf(SimulatedHost host, VolumeRef volume) {
        SimulatedContent blank = new SimulatedContent();
        blank.skip(Volume.of("", "", StorageCalls.document(host, volume)).size().capacity());
        return host.resources.contents.getOrDefault(volume.key(), blank);
    }

    @Override
    public Done reply() {
        return Done.DONE;
    }

    @Override
    public CompletableFuture<Done> send(byte[] data) {
        byte[] copy = data.clone();
        return step(() -> received.append(copy));
    }

    @Override
    public CompletableFuture<Done> sendHole(long length) {
        return step(() -> received.skip(length));
    }

    @Override
    public void finish() {
        endWith(() -> {
            received.describeIn(StorageCalls.document(host, volume));
            host.resources.contents.put(volume.key(), received);
        });
    }

    @Override
    public void abort() {
        ended.completeExceptionally(new CancellationException());
    }

    @Override
    public CompletableFuture<Done> ended() {
        return ended;
    }

    private void endWith(Runnable last) {
        Futures.whenDone(step(last), Runnable::run, ended::complete, ended::completeExceptionally);
    }

    private CompletableFuture<Done> step(Runnable work) {
        return ended.isDone()
                ? ended
                : CompletableFuture.runAsync(work, host.worker).thenApply(unused -> Done.DONE);
    }
}
