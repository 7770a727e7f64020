package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;

/** The registry of probes: for each call that changes something, how to check whether it took effect. */
public final class OutcomeProbes {
    /** Creates a call's probe just before the call is sent. It may read the host's state before the call. */
    interface Preparation<C, R> {
        CompletableFuture<OutcomeProbe<R>> prepare(Driver driver, C call);
    }

    /** A probe that does not need the state from before the call. */
    interface Look<C, R> {
        CompletableFuture<Effect<R>> look(Driver driver, C call);
    }

    public static final OutcomeProbes ALL = new OutcomeProbes();

    private final Map<Class<?>, Preparation<?, ?>> preparations = new HashMap<>();
    private final Set<Class<?>> harmless = new HashSet<>();

    private OutcomeProbes() {
        PowerProbes.register(this);
        DefinitionProbes.register(this);
        VolumeProbes.register(this);
        ObjectProbes.register(this);
        SnapshotProbes.register(this);
        BlockJobProbes.register(this);
    }

    /** Whether a call changes the host, so that it must never be sent twice. */
    public boolean changes(Call<?> call) {
        return call.writes() && !harmless.contains(call.getClass());
    }

    public boolean knows(Class<?> call) {
        return harmless.contains(call) || preparations.containsKey(call);
    }

    @SuppressWarnings("unchecked") // Each preparation is stored under the class of its call.
    public <R> CompletableFuture<OutcomeProbe<R>> prepare(Driver driver, Call<R> call) {
        Preparation<Call<R>, R> known = (Preparation<Call<R>, R>) preparations.get(call.getClass());
        // If the preparation fails, send the call anyway, so that the user sees the call's own error.
        return known == null
                ? completedFuture(OutcomeProbe.none())
                : Futures.orElse(known.prepare(driver, call), refusal -> true, OutcomeProbe.none());
    }

    <R, C extends Call<R>> void on(Class<C> call, Look<C, R> look) {
        this.<R, C>comparing(call, (driver, sent) -> completedFuture(() -> look.look(driver, sent)));
    }

    /** Costs a round trip before the call, so it is for calls whose effect shows only as a difference. */
    <R, C extends Call<R>> void comparing(Class<C> call, Preparation<C, R> preparation) {
        preparations.put(call, preparation);
    }

    /** For a call that took effect if a read returns something different than before. */
    <C extends Call<Done>> void whenChanged(Class<C> call, BiFunction<Driver, C, CompletableFuture<?>> read) {
        this.<Done, C>comparing(
                call,
                (driver, sent) -> read.apply(driver, sent)
                        .thenApply(before ->
                                () -> read.apply(driver, sent).thenApply(now -> Effect.madeIf(!now.equals(before)))));
    }

    /** For calls whose effect cannot be seen on the host. */
    void untraceable(Class<?>... calls) {
        for (Class<?> call : calls) {
            Preparation<Object, Object> none = (driver, sent) -> completedFuture(OutcomeProbe.none());
            preparations.put(call, none);
        }
    }

    /** For calls that need the right to write, but change nothing. They are repeated like reads. */
    void harmless(Class<?>... calls) {
        harmless.addAll(List.of(calls));
    }

    /** Empty when libvirt answers that there is no such thing. */
    static <T> CompletableFuture<Optional<T>> ifThere(CompletableFuture<T> lookUp, ErrorCode... absent) {
        return Futures.orElse(lookUp.thenApply(Optional::of), refusal -> refusal.is(absent), Optional.empty());
    }
}
