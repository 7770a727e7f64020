package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.virtloom.connection.calls.AuthList;
import org.virtloom.connection.calls.AuthPolkit;
import org.virtloom.connection.calls.Open;
import org.virtloom.connection.calls.SupportsFeature;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.text.Text;

/** Dials a daemon, logs in and opens the hypervisor connection: two round trips, and those of the login. */
public final class Handshake {
    /** The steps that can succeed before the connection is open. */
    public enum Step {
        TRANSPORT,
        LOGIN
    }

    private static final int AUTH_NONE = 0;
    private static final int AUTH_SASL = 1;
    private static final int AUTH_POLKIT = 2;
    private static final int FEATURE_KEEPALIVE = 10;
    private static final int OPEN_READ_ONLY = 1;
    private static final int ANSWER_SECONDS = 18;

    private final Endpoint endpoint;
    private final Consumer<Step> passed;
    private final CompletableFuture<RemoteDriver> result = new CompletableFuture<>();

    private Handshake(Endpoint endpoint, Consumer<Step> passed) {
        this.endpoint = endpoint;
        this.passed = passed;
    }

    /** Cancelling the future gives up the attempt. */
    static CompletableFuture<RemoteDriver> open(Endpoint endpoint, Consumer<Step> passed) {
        Handshake handshake = new Handshake(endpoint, passed);
        Worker.spawn("libvirt-connect", handshake::run);
        return handshake.result;
    }

    private void run() {
        try {
            SecurityLayer link = new SecurityLayer(endpoint.dialer().dial());
            RemoteDriver driver = RemoteDriver.over(link, endpoint.uri());
            Futures.whenDone(result, Runnable::run, opened -> {}, failure -> driver.close());
            logIn(driver, link);
            passed.accept(Step.LOGIN);
            CompletableFuture<Boolean> keepAlive = driver.call(new SupportsFeature(FEATURE_KEEPALIVE));
            String name = endpoint.uri().remoteName();
            CompletableFuture<Done> opened =
                    driver.call(new Open(name.isEmpty() ? null : name, endpoint.readOnly() ? OPEN_READ_ONLY : 0));
            if (await(Futures.orElse(keepAlive, refusal -> true, false))) {
                driver.startKeepAlive(KeepAlive.INTERVAL);
            }
            opened.join();
            result.complete(driver);
        } catch (RuntimeException e) {
            result.completeExceptionally(Futures.unwrap(e));
        }
    }

    private void logIn(RemoteDriver driver, SecurityLayer link) {
        CompletableFuture<List<Integer>> offered = driver.call(new AuthList());
        // A prompt that ssh shows on a terminal cannot be seen here, so wait without a timeout.
        boolean unseen = endpoint.credentials().isOnTerminal()
                && endpoint.uri().transport().isSsh();
        List<Integer> methods = unseen ? offered.join() : await(offered);
        passed.accept(Step.TRANSPORT);
        if (methods.contains(AUTH_POLKIT)) {
            authorize(driver);
        } else if (methods.contains(AUTH_SASL)) {
            SaslLogin.Daemon daemon = new SaslLogin.Daemon() {
                @Override
                public <R> R ask(Call<R> call) {
                    return await(driver.call(call));
                }
            };
            new SaslLogin(endpoint, daemon, result).run().ifPresent(link::begin);
        } else if (!methods.isEmpty() && !methods.contains(AUTH_NONE)) {
            throw ConnectionException.needingUser(Text.of("connection.unknownLogin"), methods.toString());
        }
    }

    // The desktop's polkit agent asks the user, so there is no timeout.
    private static void authorize(RemoteDriver driver) {
        Futures.recover(
                        driver.call(new AuthPolkit()),
                        refusal -> true,
                        () -> failedFuture(ConnectionException.needingUser(Text.of("connection.polkit"), "")))
                .join();
    }

    private <R> R await(CompletableFuture<R> reply) {
        for (int silent = 0;
                silent < ANSWER_SECONDS;
                silent = endpoint.credentials().isAsking() ? 0 : silent + 1) {
            try {
                return reply.get(1, TimeUnit.SECONDS);
            } catch (TimeoutException stillSilent) {
                // Wait one second at a time, so that the time spent in a prompt is not counted.
            } catch (ExecutionException | InterruptedException e) {
                throw Futures.unwrap(e) instanceof RuntimeException failure ? failure : new IllegalStateException(e);
            }
        }
        throw new ConnectionException(Text.of("connection.noAnswer", ANSWER_SECONDS));
    }
}
