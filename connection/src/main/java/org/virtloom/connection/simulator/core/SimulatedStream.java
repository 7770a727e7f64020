package org.virtloom.connection.simulator.core;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.text.Text;

/** The simulator's end of a stream. It is used only on the simulator's thread. */
public final class SimulatedStream {
    public final Consumer<byte[]> sink;
    public final CompletableFuture<Done> ended = new CompletableFuture<>();
    /** Gets what the client sends. */
    public Consumer<byte[]> receiver = data -> {};

    private final Executor worker;

    public SimulatedStream(Consumer<byte[]> sink, Executor worker) {
        this.sink = sink;
        this.worker = worker;
    }

    <R> DataStream<R> opened(R reply) {
        return new DataStream<>() {
            @Override
            public R reply() {
                return reply;
            }

            @Override
            public CompletableFuture<Done> send(byte[] data) {
                return CompletableFuture.supplyAsync(
                        () -> {
                            if (ended.isDone()) {
                                throw new ConnectionException(Text.of("connection.closed"));
                            }
                            receiver.accept(data);
                            return Done.DONE;
                        },
                        worker);
            }

            @Override
            public void finish() {
                worker.execute(() -> ended.complete(Done.DONE));
            }

            @Override
            public void abort() {
                ended.completeExceptionally(new CancellationException());
            }

            @Override
            public CompletableFuture<Done> ended() {
                return ended;
            }
        };
    }
}
