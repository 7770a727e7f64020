package org.virtloom.tests.lab;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.virtloom.connection.Connector;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.login.Credentials;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;

/** Opens drivers in an environment that contains none of the real user's files or settings. */
public final class Drivers {
    private static final Connector CONNECTOR = new Connector();

    private Drivers() {}

    /** An ordinary user whose home, and whose whole system, lie in one folder. */
    public static Environment environment(Path folder, Map<String, String> variables) {
        return new Environment(OperatingSystem.UNIX, false, folder, folder, variables);
    }

    public static Driver open(String uri) {
        return connect(uri, false).join();
    }

    /** A simulated host that follows the connector's clock. */
    public static Driver open(Connector connector, String uri) throws InputException {
        return connector
                .open(endpoint(uri, false, environment(Path.of("/nonexistent"), Map.of())))
                .join();
    }

    public static CompletableFuture<Driver> connect(String uri, boolean readOnly) {
        return connect(uri, readOnly, environment(Path.of("/nonexistent"), Map.of()));
    }

    public static CompletableFuture<Driver> connect(String uri, boolean readOnly, Environment environment) {

        return connect(uri, readOnly, environment, Credentials.unattended());
    }

    public static CompletableFuture<Driver> connect(
            String uri, boolean readOnly, Environment environment, Credentials credentials) {
        try {
            return CONNECTOR.open(new Endpoint(
                    LibvirtUri.parse(uri), readOnly, ClientConfig.load(environment), environment, credentials));

        } catch (InputException e) {
            return failedFuture(e);
        }
    }

    /** For operations on a daemon that other tests share. {@code wrap} wraps each of its connections. */
    public static UnattendedHost host(String uri, UnaryOperator<Driver> wrap) {
        DriverSource source = new DriverSource() {
            @Override
            public CompletableFuture<Driver> open(Endpoint endpoint) {
                return CONNECTOR.open(endpoint).thenApply(wrap);
            }

            @Override
            public Opener beside(CompletableFuture<Driver> first, Endpoint endpoint) {
                return () -> open(endpoint);
            }

            @Override
            public Scheduler scheduler() {
                return Scheduler.SYSTEM;
            }
        };
        try {
            return new UnattendedHost(
                    "host",
                    source,
                    endpoint(uri, false, environment(Path.of("/nonexistent"), Map.of())),
                    Optional.empty());
        } catch (InputException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static UnattendedHost host(String uri) {
        return host(uri, UnaryOperator.identity());
    }

    public static Endpoint endpoint(String uri, boolean readOnly, Environment environment) throws InputException {
        return new Endpoint(
                LibvirtUri.parse(uri), readOnly, ClientConfig.load(environment), environment, Credentials.unattended());
    }

    public static List<String> domainNames(Driver driver) {
        return new Domains(driver).list().join().stream().map(Domain::name).toList();
    }
}
