package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virtloom.connection.calls.SubscribeToNetworks;
import org.virtloom.connection.calls.SubscribeToNodeDevices;
import org.virtloom.connection.calls.SubscribeToPools;
import org.virtloom.connection.driver.AbsentDaemon;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.SecondaryDriver;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.text.Text;

/**
 * A connection that is safe on a host with a daemon for each driver. When such a daemon restarts, virtqemud never
 * connects to it again for the same client. That driver's calls and subscriptions then move to a new connection.
 */
final class ModularDriver implements Driver {
    private final RemoteDriver main;
    private final Opener replacements;
    private final Map<SecondaryDriver, SecondaryRoute> routes = new EnumMap<>(SecondaryDriver.class);
    private final Set<Call<?>> subscriptions = ConcurrentHashMap.newKeySet();
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private boolean ended;

    ModularDriver(RemoteDriver main, Opener replacements) {
        this.main = main;
        this.replacements = replacements;
        Futures.afterwards(main.closed(), Runnable::run, this::closeReplacements);
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        CompletableFuture<R> reply = send(call, driver -> driver.call(call, priority));
        if (call instanceof SubscribeToPools
                || call instanceof SubscribeToNetworks
                || call instanceof SubscribeToNodeDevices) {
            Futures.whenDone(reply, Runnable::run, id -> subscriptions.add(call), refused -> {});
        }
        return reply;
    }

    @Override
    public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
        return send(call, driver -> driver.openStream(call, sink));
    }

    @Override
    public void addEventListener(Consumer<Event> listener) {
        listeners.add(listener);
        main.addEventListener(listener);
    }

    @Override
    public Object host() {
        return main.host();
    }

    @Override
    public CompletableFuture<Done> closed() {
        return main.closed();
    }

    @Override
    public void close() {
        closeReplacements();
        main.close();
    }

    private <T> CompletableFuture<T> send(Call<?> call, Function<Driver, CompletableFuture<T>> send) {
        if (call.secondaryDriver().isEmpty()) {
            return send.apply(main);
        }
        SecondaryDriver secondary = call.secondaryDriver().get();
        SecondaryRoute route = routeTo(secondary);
        return route.send(send).exceptionallyCompose(thrown -> {
            Throwable failure = Futures.unwrap(thrown);
            Optional<SecondaryRoute> next = isBroken(route, failure) ? replace(secondary, route) : Optional.empty();
            if (next.isEmpty()) {
                return failedFuture(failure);
            }
            return call.writes() && mayHaveArrived(failure)
                    ? failedFuture(new ConnectionException(Text.of("connection.daemonRestarted"), failure.getMessage())
                            .withUnknownOutcome())
                    : next.get().send(send);
        });
    }

    private synchronized SecondaryRoute routeTo(SecondaryDriver secondary) {
        return routes.computeIfAbsent(secondary, unused -> new SecondaryRoute(secondary, completedFuture(main)));
    }

    private boolean isBroken(SecondaryRoute route, Throwable failure) {
        if (failure instanceof LibvirtException refused) {
            // An error that names a socket is about another daemon, as when a pool needs a secret.
            return refused.isAboutAnotherDaemon()
                    && AbsentDaemon.namedIn(refused).isEmpty();
        }
        return failure instanceof ConnectionException
                && route.reached().isDone()
                && !main.equals(route.connection().join());
    }

    // libvirt has no error number for this. In another language, the change counts as one that may have been made.
    private static boolean mayHaveArrived(Throwable failure) {
        return failure instanceof LibvirtException refused
                ? !refused.getMessage().contains("client socket is closed")
                : ConnectionException.hidesOutcome(failure);
    }

    /** The route that replaces a broken one; empty once the whole connection has ended. */
    private Optional<SecondaryRoute> replace(SecondaryDriver secondary, SecondaryRoute broken) {
        SecondaryRoute fresh;
        synchronized (this) {
            if (ended || !broken.equals(routeTo(secondary))) {
                return ended ? Optional.empty() : Optional.of(routeTo(secondary));
            }
            fresh = new SecondaryRoute(secondary, replacements.open());
            routes.put(secondary, fresh);
        }
        closeUnlessMain(broken);
        // If no second connection can be opened, the host's normal reconnection takes over, which may prompt the user.
        Futures.whenDone(
                fresh.connection(),
                Runnable::run,
                driver -> driver.addEventListener(event -> listeners.forEach(listener -> listener.accept(event))),
                refused -> main.fail(
                        new ConnectionException(Text.of("connection.daemonRestarted"), refused.getMessage())));
        Futures.afterwards(fresh.reached(), Runnable::run, () -> subscribeAgain(secondary, fresh));
        return Optional.of(fresh);
    }

    private void subscribeAgain(SecondaryDriver secondary, SecondaryRoute route) {
        for (Call<?> subscription : subscriptions) {
            if (subscription.secondaryDriver().equals(Optional.of(secondary))) {
                Futures.afterwards(route.send(driver -> driver.call(subscription)), Runnable::run, () -> {});
            }
        }
    }

    private void closeReplacements() {
        List<SecondaryRoute> all;
        synchronized (this) {
            ended = true;
            all = List.copyOf(routes.values());
        }
        all.forEach(this::closeUnlessMain);
    }

    private void closeUnlessMain(SecondaryRoute route) {
        Futures.whenDone(
                route.connection(),
                Runnable::run,
                driver -> {
                    if (!driver.equals(main)) {
                        driver.close();
                    }
                },
                neverOpened -> {});
    }
}
