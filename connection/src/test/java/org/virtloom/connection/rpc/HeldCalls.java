package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.text.Text;

/** A connection that answers only when the test tells it to. */
final class HeldCalls implements Driver {
    private final List<PendingCall<?>> pending = new ArrayList<>();
    private final CompletableFuture<Done> closed = new CompletableFuture<>();

    List<Call<?>> unanswered() {
        return pending.stream().<Call<?>>map(PendingCall::call).toList();
    }

    @SuppressWarnings("unchecked")
    <R> void answer(Call<R> call, R reply) {
        ((PendingCall<R>) pending.remove(unanswered().indexOf(call))).result().complete(reply);
    }

    void refuse(Call<?> call, LibvirtException refusal) {
        pending.remove(unanswered().indexOf(call)).result().completeExceptionally(refusal);
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        if (closed.isDone()) {
            return failedFuture(new ConnectionException(Text.verbatim("closed")));
        }
        PendingCall<R> held = new PendingCall<>(call, new CompletableFuture<>());
        pending.add(held);
        return held.result();
    }

    @Override
    public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void addEventListener(Consumer<Event> listener) {}

    @Override
    public CompletableFuture<Done> closed() {
        return closed;
    }

    @Override
    public void close() {
        closed.complete(Done.DONE);
    }
}
