package org.virtloom.connection.api.network;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.api.ObjectStates;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.ListPorts;
import org.virtloom.connection.calls.NetworkGetLeases;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkLifecycleEvent;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.NetworkUpdate;
import org.virtloom.connection.calls.PortGetXml;
import org.virtloom.connection.calls.SubscribeToNetworks;
import org.virtloom.connection.calls.SupportsFeature;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.network.Lease;
import org.virtloom.model.network.NetworkChange;
import org.virtloom.model.network.NetworkPort;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.NaturalOrder;

/** Virtual networks. */
public record Networks(Driver driver) {
    /** Daemons without this feature expect an update's command and section arguments swapped. */
    public static final int UPDATE_HAS_CORRECT_ORDER = 16;

    private static final int LIVE = 1;
    private static final int CONFIG = 2;

    public CompletableFuture<List<VirtualNetwork>> list() {
        return ObjectStates.<NetworkRef, VirtualNetwork>list(
                        driver,
                        ListNetworks::new,
                        network -> new NetworkGetXml(network, 0),
                        (network, state, xml) -> VirtualNetwork.of(network.uuid(), state, xml))
                .thenApply(all -> all.stream()
                        .sorted(Comparator.comparing(VirtualNetwork::name, NaturalOrder::compare))
                        .toList());
    }

    /** Calls {@code changed} when a network is defined, undefined, started or stopped, until the connection ends. */
    public CompletableFuture<?> watch(Runnable changed) {
        driver.addEventListener(event -> {
            if (event instanceof NetworkLifecycleEvent) {
                changed.run();
            }
        });
        return driver.call(new SubscribeToNetworks());
    }

    public CompletableFuture<List<Lease>> leases(VirtualNetwork network) {
        return driver.call(new NetworkGetLeases(ref(network)), Priority.BACKGROUND)
                .thenApply(leases -> leases.stream()
                        .map(lease -> new Lease(
                                lease.address(),
                                requireNonNullElse(lease.mac(), ""),
                                requireNonNullElse(lease.hostName(), ""),
                                requireNonNullElse(lease.clientId(), ""),
                                lease.expires()))
                        .sorted(Comparator.comparing(Lease::address, NaturalOrder::compare))
                        .toList());
    }

    /** The leases of all networks. */
    public CompletableFuture<List<Lease>> allLeases() {
        return list().thenCompose(networks -> Futures.all(networks.stream()
                        .map(network -> Futures.orElse(leases(network), refusal -> true, List.<Lease>of()))
                        .toList()))
                .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
    }

    public CompletableFuture<List<NetworkPort>> ports(VirtualNetwork network) {
        return driver.call(new ListPorts(ref(network)), Priority.BACKGROUND)
                .thenCompose(ports -> HostDocuments.readAll(
                        driver, ports, PortGetXml::new, (port, xml) -> NetworkPort.of(port.uuid(), xml)))
                .thenApply(ports -> ports.stream()
                        .sorted(Comparator.comparing(port -> port.owner() + " " + port.mac(), NaturalOrder::compare))
                        .toList());
    }

    /** Changes both the live and the persistent network. */
    public CompletableFuture<Done> update(VirtualNetwork network, NetworkChange change) {
        int command = change.verb().code();
        int section = change.entry().section().code();
        int flags = (network.state().active() ? LIVE : 0) | (network.state().persistent() ? CONFIG : 0);
        return Futures.orElse(
                        driver.call(new SupportsFeature(UPDATE_HAS_CORRECT_ORDER)),
                        LibvirtException::isUnsupported,
                        false)
                .thenCompose(correctOrder -> driver.call(new NetworkUpdate(
                        ref(network),
                        correctOrder ? command : section,
                        correctOrder ? section : command,
                        change.entry().block(),
                        change.entry().xml(),
                        flags)));
    }

    private static NetworkRef ref(VirtualNetwork network) {
        return new NetworkRef(network.name(), network.uuid());
    }
}
