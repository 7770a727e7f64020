package org.virtloom.connection.simulator;

import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/**
 * The built-in test driver. It serves {@code test:///default}, libvirt's host files as {@code test:///path}, and the
 * demo hosts as {@code demo:///name}. All simulated hosts share one thread.
 */
public final class Simulator {
    private static final String DEMO_DRIVER = "demo";
    private static final List<String> DEMO_HOSTS = List.of("aurora", "borealis", "cirrus");

    private final Worker worker;
    private final Map<String, SimulatedHost> lastOpened = new HashMap<>();
    private final Map<String, SimulatedHost> bundledHosts = new HashMap<>();

    public Simulator(Scheduler scheduler) {
        worker = new Worker("simulator", scheduler);
    }

    public static boolean serves(LibvirtUri uri) {
        return uri.isBuiltIn() || uri.driver().equals(DEMO_DRIVER);
    }

    public static List<LibvirtUri> demoHosts() {
        return DEMO_HOSTS.stream()
                .map(name -> LibvirtUri.local(DEMO_DRIVER, "/" + name))
                .toList();
    }

    public CompletableFuture<Driver> open(LibvirtUri uri, boolean readOnly) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        SimulatedHost host = host(uri);
                        host.peers = lastOpened;
                        lastOpened.put(uri.toString(), host);
                        return new SimulatedDriver(host, readOnly);
                    } catch (InputException e) {
                        throw new ConnectionException(e.text());
                    }
                },
                worker);
    }

    /** Empty for a driver that is not simulated. */
    public static Optional<CompletableFuture<Driver>> another(Driver driver) {
        return driver instanceof SimulatedDriver simulated ? Optional.of(simulated.another()) : Optional.empty();
    }

    // As in libvirt, the default host is shared, while each connection to a host file gets its own host.
    private SimulatedHost host(LibvirtUri uri) throws InputException {
        if (!demoHosts().contains(uri) && !(uri.isBuiltIn() && uri.path().equals("/default"))) {
            if (!uri.isBuiltIn() || uri.path().length() < 2) {
                throw new InputException(Text.of("connection.hostFilePath"));
            }
            // Unlike a Path, a File takes the /C:/ of a URI on Windows.
            return HostFile.load(new File(uri.path()).toPath(), worker);
        }
        SimulatedHost host = bundledHosts.get(uri.path());
        if (host == null) {
            host = HostFile.bundled(uri.path().substring(1), worker);
            bundledHosts.put(uri.path(), host);
        }
        return host;
    }
}
