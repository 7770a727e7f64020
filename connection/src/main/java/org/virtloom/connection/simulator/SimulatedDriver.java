package org.virtloom.connection.simulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.virtloom.connection.calls.DomainEventKind;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.calls.NetworkLifecycleEvent;
import org.virtloom.connection.calls.PoolLifecycleEvent;
import org.virtloom.connection.calls.PoolRefreshEvent;
import org.virtloom.connection.calls.SubscribeToDomains;
import org.virtloom.connection.calls.SubscribeToNetworks;
import org.virtloom.connection.calls.SubscribeToPools;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.SimulatedStream;
import org.virtloom.connection.simulator.migration.MigrationCalls;
import org.virtloom.connection.simulator.storage.VolumeStream;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.text.Text;

/** One connection to a simulated host. */
final class SimulatedDriver implements Driver {
    private final SimulatedHost host;
    private final boolean readOnly;
    private final Set<Integer> subscriptions = new HashSet<>();
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private final List<SimulatedStream> streams = new ArrayList<>();
    private final List<MigratePrepare> arrivals = new ArrayList<>();
    private final Consumer<Event> relay = this::relay;
    private final CompletableFuture<Done> closed = new CompletableFuture<>();
    private boolean watchesPools;
    private boolean watchesNetworks;

    SimulatedDriver(SimulatedHost host, boolean readOnly) {
        this.host = host;
        this.readOnly = readOnly;
        host.connections().add(relay);
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        return CompletableFuture.completedFuture(call).thenComposeAsync(this::answer, host.worker);
    }

    @Override
    public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
        if (VolumeStream.serves(call)) {
            return call(call).thenApply(reply -> VolumeStream.open(host, call, sink, closed));
        }
        return CompletableFuture.supplyAsync(
                () -> {
                    admit(call);
                    SimulatedStream stream = new SimulatedStream(sink, host.worker);
                    DataStream<R> opened = Topics.ALL.open(host, call, stream);
                    streams.removeIf(earlier -> earlier.ended.isDone());
                    streams.add(stream);
                    return opened;
                },
                host.worker);
    }

    @Override
    public void addEventListener(Consumer<Event> listener) {
        listeners.add(listener);
    }

    @Override
    public Object host() {
        return host;
    }

    CompletableFuture<Driver> another() {
        return CompletableFuture.supplyAsync(() -> new SimulatedDriver(host, readOnly), host.worker);
    }

    @Override
    public CompletableFuture<Done> closed() {
        return closed;
    }

    @Override
    public void close() {
        closed.complete(Done.DONE);
        host.worker.execute(() -> host.connections().remove(relay));
        host.worker.execute(() -> arrivals.forEach(arrival -> MigrationCalls.abandon(host, arrival)));
        host.worker.execute(() -> streams.forEach(
                stream -> stream.ended.completeExceptionally(new ConnectionException(Text.of("connection.closed")))));
    }

    private void admit(Call<?> call) {
        if (closed.isDone()) {
            throw new ConnectionException(Text.of("connection.closed"));
        }
        Rules.require(!readOnly || !call.writes(), ErrorCode.OPERATION_DENIED, "the connection is read-only");
    }

    private <R> CompletableFuture<R> answer(Call<R> call) {
        admit(call);
        if (call instanceof SubscribeToDomains subscription) {
            subscriptions.add(subscription.eventId());
        }
        if (call instanceof MigratePrepare arrival) {
            arrivals.add(arrival);
        }
        watchesPools |= call instanceof SubscribeToPools;
        watchesNetworks |= call instanceof SubscribeToNetworks;
        return Topics.ALL.answer(host, call);
    }

    private void relay(Event event) {
        if ((watchesPools && (event instanceof PoolLifecycleEvent || event instanceof PoolRefreshEvent))
                || (watchesNetworks && event instanceof NetworkLifecycleEvent)
                || Arrays.stream(DomainEventKind.values())
                        .anyMatch(kind -> kind.matches(event) && subscriptions.contains(kind.id()))) {
            listeners.forEach(listener -> listener.accept(event));
        }
    }
}
