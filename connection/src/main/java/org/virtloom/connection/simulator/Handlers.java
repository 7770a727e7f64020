package org.virtloom.connection.simulator;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;

/** The calls that the simulator answers, by type. Each topic registers its own. */
final class Handlers {
    /** Answers one kind of call, or throws a {@link LibvirtException}. */
    interface Handler<C, R> {
        R answer(SimulatedHost host, C call);
    }

    static final Handlers ALL = new Handlers();

    static {
        HostCalls.register(ALL);
        HostLoadCalls.register(ALL);
        MigrationCalls.register(ALL);
        DomainCalls.register(ALL);
        LifecycleCalls.register(ALL);
        StatisticsCalls.register(ALL);
        EditingCalls.register(ALL);
        StorageCalls.register(ALL);
        PoolCalls.register(ALL);
        NetworkCalls.register(ALL);
        NodeCalls.register(ALL);
        HostObjectCalls.register(ALL);
        BlockJobCalls.register(ALL);
        SnapshotCalls.register(ALL);
        BackupCalls.register(ALL);
        SimulatedJob.register(ALL);
    }

    private final Map<Class<?>, Handler<Call<?>, Object>> byType = new HashMap<>();

    private Handlers() {}

    <R, C extends Call<R>> void on(Class<C> type, Handler<C, R> handler) {
        byType.put(type, (host, call) -> handler.answer(host, type.cast(call)));
    }

    <C extends Call<Done>> void onCommand(Class<C> type, BiConsumer<SimulatedHost, C> handler) {
        on(type, (host, call) -> {
            handler.accept(host, call);
            return Done.DONE;
        });
    }

    /** For a call that is answered only when its job has ended. */
    <R, C extends Call<R>> void onLater(Class<C> type, Handler<C, CompletableFuture<R>> handler) {
        byType.put(type, (host, call) -> handler.answer(host, type.cast(call)));
    }

    @SuppressWarnings("unchecked") // Only handlers that give the call's reply type are admitted.
    <R> CompletableFuture<R> answer(SimulatedHost host, Call<R> call) {
        Handler<Call<?>, Object> handler = byType.get(call.getClass());
        if (handler == null) {
            throw new LibvirtException(
                    ErrorCode.NO_SUPPORT,
                    "the built-in driver does not support " + call.getClass().getSimpleName());
        }
        Object reply = handler.answer(host, call);
        return reply instanceof CompletableFuture<?> later
                ? (CompletableFuture<R>) later
                : CompletableFuture.completedFuture((R) reply);
    }
}
