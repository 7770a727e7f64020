package org.virtloom.connection.console;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.display.DisplayTls;
import org.virtloom.connection.console.spice.screen.SpiceConsole;
import org.virtloom.connection.console.spice.screen.SpiceDisplay;
import org.virtloom.connection.console.spice.sound.SoundDevices;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.transport.SharedLogin;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.InputException;

/** Finds the routes to a SPICE display, and keeps one session for each running machine that a window shows. */
final class SpiceConsoles {
    // When a machine is forced off, libvirt reports it as running for a second or two after QEMU has closed the
    // connection.
    private static final int SETTLING_MILLIS = 2500;
    private static final Map<Run, SpiceConsole> OPEN = new ConcurrentHashMap<>();

    private record Run(Driver driver, UUID machine, int id) {}

    private final Displays displays;
    private final Domain domain;
    private final Graphics graphics;

    SpiceConsoles(Displays displays, Domain domain, Graphics graphics) {
        this.displays = displays;
        this.domain = domain;
        this.graphics = graphics;
    }

    Display open(Optional<String> password, Display.Listener listener) throws InputException {
        Run run = new Run(displays.driver(), domain.uuid(), domain.id());
        synchronized (OPEN) {
            Optional<SpiceDisplay> joined =
                    Optional.ofNullable(OPEN.get(run)).flatMap(console -> console.join(listener));
            if (joined.isPresent()) {
                return joined.get();
            }
            Endpoint endpoint = displays.endpoint();
            List<DisplayRoute> plain =
                    graphics.isTlsOnly() ? List.of() : DisplayRoute.find(endpoint.uri(), endpoint.readOnly(), graphics);
            List<DisplayRoute> secure = DisplayRoute.findTls(endpoint.uri(), graphics);
            DisplayRoute first = (plain.isEmpty() ? secure : plain).get(0);
            SharedLogin login = new SharedLogin(endpoint);
            SpiceConsole console = new SpiceConsole(
                    new SpiceConsole.Options(
                            ways(plain, secure, displays.crossesNetwork(first), login),
                            password,
                            !first.isLocal(),
                            this::runsOn),
                    endpoint.environment(),
                    SoundDevices.SYSTEM);
            OPEN.put(run, console);
            Futures.afterwards(console.ended(), Runnable::run, () -> {
                OPEN.remove(run, console);
                login.close();
            });
            return console.join(listener).orElseThrow();
        }
    }
    // TLS is tried first if it adds protection and there is a CA certificate to verify the server with.
    private List<Dialer> ways(
            List<DisplayRoute> plain, List<DisplayRoute> secure, boolean overNetwork, SharedLogin login) {
        DisplayTls tls = new DisplayTls(displays.endpoint(), graphics.type(), overNetwork);
        Stream<Dialer> open = plain.stream().map(route -> dialer(route, login));
        Stream<Dialer> encrypted = secure.stream().map(route -> tls.over(dialer(route, login)));
        return (overNetwork && tls.hasAuthority() ? Stream.concat(encrypted, open) : Stream.concat(open, encrypted))
                .toList();
    }

    private Dialer dialer(DisplayRoute route, SharedLogin login) {
        return route instanceof DisplayRoute.Ssh ssh
                ? login.to(ssh)
                : displays.dialers(domain, List.of(route)).get(0);
    }

    private CompletableFuture<Boolean> runsOn() {
        return CompletableFuture.supplyAsync(
                        () -> new Domains(displays.driver()),
                        CompletableFuture.delayedExecutor(SETTLING_MILLIS, TimeUnit.MILLISECONDS, Runnable::run))
                .thenCompose(domains -> domains.read(domain.uuid()))
                .thenApply(now -> now.filter(found -> found.id() == domain.id()).isPresent());
    }
}
