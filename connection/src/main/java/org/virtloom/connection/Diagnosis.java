package org.virtloom.connection;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virtloom.connection.api.host.HostFacts;
import org.virtloom.connection.calls.GetLibVersion;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.rpc.Handshake;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.transport.LocalSockets;
import org.virtloom.model.conf.Alias;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/** Connects step by step, and says how each step went. It stops at the first that fails. */
public final class Diagnosis {
    /** The steps, in their order. */
    public enum Step {
        ALIAS,
        ADDRESS,
        TRANSPORT,
        LOGIN,
        OPEN,
        VERSION,
        ROUND_TRIP
    }

    /** {@code detail} is the original message of a failure, if there is one. */
    public record Result(Step step, boolean passed, Text text, String detail) {
        public Text title() {
            return Text.named("diagnosis.step", step);
        }
    }

    private static final int PINGS = 5;

    private final Consumer<Result> report;
    private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();
    private volatile int next;

    private Diagnosis(Consumer<Result> report) {
        this.report = report;
    }

    /** Completes with whether all steps passed. Cancelling the future gives up. */
    public static CompletableFuture<Boolean> run(
            String target, ClientConfig config, Function<LibvirtUri, Endpoint> endpoints, Consumer<Result> report) {
        Diagnosis diagnosis = new Diagnosis(report);
        Worker.spawn("diagnosis", () -> diagnosis.walk(target, config, endpoints));
        return diagnosis.outcome;
    }

    private void walk(String target, ClientConfig config, Function<LibvirtUri, Endpoint> endpoints) {
        try {
            LibvirtUri uri = config.resolve(target);
            pass(
                    Alias.isName(target)
                            ? Text.of("diagnosis.alias", target, uri, config.file())
                            : Text.of("diagnosis.noAlias", uri));
            Endpoint endpoint = endpoints.apply(uri);
            pass(address(endpoint));
            CompletableFuture<Driver> opening = new Connector()
                    .open(
                            endpoint,
                            step -> pass(
                                    step == Handshake.Step.LOGIN
                                            ? Text.of("diagnosis.loggedIn")
                                            : Text.sentences(
                                                    Text.named("diagnosis.transport", uri.transport()),
                                                    uri.isInsecure() ? Text.of("diagnosis.insecure") : Text.NONE)));
            Futures.afterwards(outcome, Runnable::run, () -> opening.cancel(false));
            try (Driver driver = opening.join()) {
                next = List.of(Step.values()).indexOf(Step.OPEN);
                pass(Text.of("diagnosis.opened", uri.remoteName()));
                HostInfo host = new HostFacts(driver).describe().join();
                pass(Text.of("diagnosis.version", host.libvirtVersion(), host.hostName()));
                pass(Text.of("diagnosis.roundTrip", "%.1f".formatted(roundTripMillis(driver)), PINGS));
            }
            outcome.complete(true);
        } catch (InputException | RuntimeException e) {
            if (!outcome.isDone()) {
                Failure failure = Failures.of(e);
                report.accept(new Result(Step.values()[next], false, failure.cause(), failure.detail()));
                outcome.complete(false);
            }
        }
    }

    private static Text address(Endpoint endpoint) {
        if (Simulator.serves(endpoint.uri())) {
            return Text.of("diagnosis.simulated");
        }
        return switch (endpoint.uri().transport()) {
            case UNIX -> Text.of("diagnosis.socket", LocalSockets.choose(endpoint));
            case EXT, SSH, LIBSSH, LIBSSH2 ->
                Text.of("diagnosis.leftTo", endpoint.uri().parameter("command").orElse("ssh"));
            case TCP, TLS ->
                Text.of(
                        "diagnosis.resolved",
                        endpoint.host(),
                        Listing.of(Stream.of(endpoint.addresses())
                                .map(InetAddress::getHostAddress)
                                .toList()));
        };
    }

    private static double roundTripMillis(Driver driver) {
        long[] nanos = new long[PINGS];
        for (int ping = 0; ping < PINGS; ping++) {
            long began = System.nanoTime();
            driver.call(new GetLibVersion()).join();
            nanos[ping] = System.nanoTime() - began;
        }
        Arrays.sort(nanos);
        return nanos[PINGS / 2] / 1e6;
    }

    private synchronized void pass(Text text) {
        report.accept(new Result(Step.values()[next++], true, text, ""));
    }
}
