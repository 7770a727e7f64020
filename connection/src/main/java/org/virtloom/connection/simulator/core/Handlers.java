package org.virtloom.connection.simulator.core;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.StreamCall;

/** The calls that the simulator answers, by type. Each topic registers its own. */
public final class Handlers {
    /** Answers one kind of call, or throws a {@link LibvirtException}. */
    public interface Handler<C, R> {
        R answer(SimulatedHost host, C call);
    }

    /** The same for a call that opens a stream. */
    public interface StreamHandler<C, R> {
        R answer(SimulatedHost host, C call, SimulatedStream stream);
    }

    private final Map<Class<?>, Handler<Call<?>, Object>> byType = new HashMap<>();

    private final Map<Class<?>, StreamHandler<Call<?>, Object>> streamsByType = new HashMap<>();

    public <R, C extends Call<R>> void on(Class<C> type, Handler<C, R> handler) {
        byType.put(type, (host, call) -> handler.answer(host, type.cast(call)));
    }

    public <C extends Call<Done>> void onCommand(Class<C> type, BiConsumer<SimulatedHost, C> handler) {
        on(type, (host, call) -> {
            handler.accept(host, call);
            return Done.DONE;
        });
    }

    /** For a call that is answered only when its job has ended. */
    public <R, C extends Call<R>> void onLater(Class<C> type, Handler<C, CompletableFuture<R>> handler) {
        byType.put(type, (host, call) -> handler.answer(host, type.cast(call)));
    }

    @SuppressWarnings("unchecked") // Only handlers that give the call's reply type are admitted.
    public <R> CompletableFuture<R> answer(SimulatedHost host, Call<R> call) {
        Handler<Call<?>, Object> handler = byType.get(call.getClass());
        if (handler == null) {
            throw unsupported(call);
        }
        Object reply = handler.answer(host, call);
        return reply instanceof CompletableFuture<?> later
                ? (CompletableFuture<R>) later
                : CompletableFuture.completedFuture((R) reply);
    }

    public <R, C extends StreamCall<R>> void onStream(Class<C> type, StreamHandler<C, R> handler) {
        streamsByType.put(type, (host, call, stream) -> handler.answer(host, type.cast(call), stream));
    }

    @SuppressWarnings("unchecked") // As above.
    public <R> DataStream<R> open(SimulatedHost host, StreamCall<R> call, SimulatedStream stream) {
        StreamHandler<Call<?>, Object> handler = streamsByType.get(call.getClass());
        if (handler == null) {
            throw unsupported(call);
        }
        return stream.opened((R) handler.answer(host, call, stream));
    }

    private static LibvirtException unsupported(Call<?> call) {
        return new LibvirtException(
                ErrorCode.NO_SUPPORT,
                "the built-in driver does not support " + call.getClass().getSimpleName());
    }
}
