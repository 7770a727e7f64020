package org.virtloom.connection.rpc;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.virtloom.connection.calls.AuthList;
import org.virtloom.connection.calls.AuthPolkit;
import org.virtloom.connection.calls.Open;
import org.virtloom.connection.calls.SupportsFeature;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.Transport;

/** Dials a daemon, logs in and opens the hypervisor connection: two round trips, or three with polkit. */
public final class Handshake {
    private static final int AUTH_NONE = 0;
    private static final int AUTH_POLKIT = 2;
    private static final int FEATURE_KEEPALIVE = 10;
    private static final int OPEN_READ_ONLY = 1;
    private static final int FIRST_ANSWER_SECONDS = 18;

    private final Endpoint endpoint;
    private final CompletableFuture<Driver> result = new CompletableFuture<>();

    private Handshake(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    /** Cancelling the future gives up the attempt. */
    public static CompletableFuture<Driver> open(Endpoint endpoint) {
        Handshake handshake = new Handshake(endpoint);
        Worker.spawn("libvirt-connect", handshake::run);
        return handshake.result;
    }

    private void run() {
        try {
            RemoteDriver driver = RemoteDriver.over(endpoint.dialer().dial(), endpoint.uri());
            Futures.whenDone(result, Runnable::run, opened -> {}, failure -> driver.close());
            logIn(driver);
            CompletableFuture<Boolean> keepAlive = driver.call(new SupportsFeature(FEATURE_KEEPALIVE));
            String name = endpoint.uri().remoteName();
            CompletableFuture<Done> opened =
                    driver.call(new Open(name.isEmpty() ? null : name, endpoint.readOnly() ? OPEN_READ_ONLY : 0));
            if (Futures.orElse(keepAlive, refusal -> true, false).join()) {
                driver.startKeepAlive(KeepAlive.INTERVAL);
            }
            opened.join();
            result.complete(driver);
        } catch (RuntimeException e) {
            Throwable cause = Futures.unwrap(e);
            result.completeExceptionally(
                    cause instanceof TimeoutException
                            ? new ConnectionException(Messages.get("connection.noAnswer", FIRST_ANSWER_SECONDS))
                            : cause);
        }
    }

    private void logIn(RemoteDriver driver) {
        CompletableFuture<List<Integer>> offered = driver.call(new AuthList());
        // Someone typing a password for ssh takes as long as it takes.
        boolean mayPrompt = endpoint.terminalPrompts() && endpoint.uri().transport() == Transport.SSH;
        List<Integer> methods =
                (mayPrompt ? offered : offered.orTimeout(FIRST_ANSWER_SECONDS, TimeUnit.SECONDS)).join();
        if (methods.contains(AUTH_POLKIT)) {
            driver.call(new AuthPolkit()).join();
        } else if (!methods.isEmpty() && !methods.contains(AUTH_NONE)) {
            throw new ConnectionException(Messages.get("connection.sasl"));
        }
    }
}
