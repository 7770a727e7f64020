package org.virtloom.connection.api.creation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.host.HostFacts;
import org.virtloom.connection.api.host.HostInterfaces;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetDomainCapabilities;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.HostSetup;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.network.AddressPlan;
import org.virtloom.model.network.NetworkMode;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlParser;

/** Reads what a host offers for a new machine, and what must be set up on a host without pools or networks. */
public record HostOffers(Driver driver) {

    private static final String USUAL_SUBNET = "192.168.122.0/24";
    private static final int STOPPED = 1;

    /** {@code platformKey} selects one of the host's platforms. An unknown key selects the best one. */
    public CompletableFuture<HostOffer> read(LibvirtUri uri, String platformKey) {
        DaemonFolders daemon = new DaemonFolders(driver, uri);
        CompletableFuture<List<Pool>> running = new HostChoices(driver).pools();
        CompletableFuture<Map<PoolRef, Pool>> stopped = stoppedPools();
        CompletableFuture<Optional<List<VirtualNetwork>>> networks =
                Futures.orElse(new Networks(driver).list().thenApply(Optional::of), refusal -> true, Optional.empty());
        CompletableFuture<Optional<NewNetwork>> newNetwork =
                networks.thenCompose(all -> !daemon.isSession() && all.equals(Optional.of(List.<VirtualNetwork>of()))
                        ? defaultNetwork(List.of())
                        : completedFuture(Optional.empty()));
        CompletableFuture<HostInfo> info = new HostFacts(driver).describe();
        CompletableFuture<List<DomainRef>> machines = driver.call(new ListDomains(Flags.Listing.ALL));
        CompletableFuture<List<GuestPlatform>> platforms =
                driver.call(new GetCapabilities()).thenApply(xml -> GuestPlatform.allOf(XmlParser.parseTrusted(xml)));
        CompletableFuture<Optional<GuestPlatform>> platform = platforms.thenCompose(all -> all.stream()
                .filter(each -> each.key().equals(platformKey))
                .findFirst()
                .or(() -> all.stream().findFirst())
                .map(this::describe)
                .orElseGet(() -> completedFuture(Optional.empty())));
        CompletableFuture<Boolean> clipboard = daemon.commandLine(
                        "<channel type='qemu-vdagent'><target type='virtio' name='com.redhat.spice.0'/></channel>")
                .thenApply(line -> line.contains("vdagent"));
        CompletableFuture<Optional<String>> newPool = running.thenCombine(stopped, HostOffers::needsPool)
                .thenCompose(needed -> needed ? daemon.images() : completedFuture(Optional.empty()));
        return CompletableFuture.allOf(newNetwork, info, machines, platform, clipboard, newPool)
                .thenApply(done -> {
                    List<Pool> pools = new ArrayList<>(running.join());
                    Map<String, HostSetup> setups = new HashMap<>();
                    stopped.join().forEach((ref, pool) -> {
                        if (pool.type().equals("dir")) {
                            pools.add(pool);
                            setups.put(
                                    pool.name(),
                                    new HostSetup.Start(new HostObject(HostObject.Kind.POOL, ref.name(), ref.uuid())));
                        }
                    });
                    newPool.join().ifPresent(folder -> {
                        String name = new FreeNames(Stream.concat(pools.stream(), stopped.join().values().stream())
                                        .map(Pool::name)
                                        .toList())
                                .take(HostOffer.DEFAULT, "");
                        pools.add(new Pool(name, "dir", folder, 0));
                        setups.put(name, new HostSetup.CreatePool(name, folder));
                    });
                    return new HostOffer(
                            platforms.join(),
                            platform.join(),
                            pools,
                            setups,
                            networks.join().orElse(List.of()),
                            newNetwork.join(),
                            clipboard.join(),
                            info.join(),
                            machines.join().stream().map(DomainRef::name).toList());
                });
    }

    /** The volume names in a pool of the offer. Those of an inactive pool are known only after it is started. */
    public CompletableFuture<List<String>> volumeNames(HostOffer offer, String pool) {
        HostSetup setup = offer.poolSetups().get(pool);
        if (setup instanceof HostSetup.CreatePool planned) {
            String any = planned.folder() + "/disk";
            return new ImageSurvey(driver)
                    .look(Set.of(any))
                    .thenApply(storage -> storage.folderOf(any)
                            .map(folder -> storage.namesIn(folder.pool()))
                            .orElse(List.of()));
        }
        return setup != null || offer.pool(pool).isEmpty()
                ? completedFuture(List.of())
                : new Creation(driver).volumeNames(pool);
    }

    private CompletableFuture<Optional<GuestPlatform>> describe(GuestPlatform platform) {
        String machine = platform.isQemu()
                ? platform.machineType(true)
                : platform.machineTypes().stream().findFirst().orElse("");
        return Futures.orElse(
                        driver.call(new GetDomainCapabilities(
                                null,
                                platform.architecture(),
                                machine.isEmpty() ? null : machine,
                                platform.hypervisor())),
                        refusal -> true,
                        "<none/>")
                .thenApply(described -> Optional.of(platform.with(XmlParser.parseTrusted(described))));
    }

    private CompletableFuture<Map<PoolRef, Pool>> stoppedPools() {
        return Futures.orElse(
                        driver.call(new ListPools(STOPPED))
                                .thenCompose(refs -> Futures.all(refs.stream()
                                        .map(ref -> driver.call(new PoolGetXml(ref, 0))
                                                .thenApply(xml -> Map.entry(ref, Pool.of(XmlParser.parseTrusted(xml)))))
                                        .toList())),
                        refusal -> true,
                        List.<Map.Entry<PoolRef, Pool>>of())
                .thenApply(pools -> pools.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private static boolean needsPool(List<Pool> running, Map<PoolRef, Pool> stopped) {
        return running.stream().noneMatch(Pool::canMakeDisks)
                && stopped.values().stream().noneMatch(pool -> pool.type().equals("dir"));
    }

    /** The NAT network "default" for a host with these networks. It is empty if that exists, or no subnet is free. */
    public CompletableFuture<Optional<NewNetwork>> defaultNetwork(List<VirtualNetwork> existing) {
        if (existing.stream().anyMatch(network -> network.name().equals(NewNetwork.DEFAULT))) {
            return completedFuture(Optional.empty());
        }
        return new HostInterfaces(driver).listIfOffered().thenApply(interfaces -> {
            // A host that is itself a libvirt guest already has the usual subnet on its own interface.
            AddressPlan taken = new AddressPlan(existing, interfaces);
            try {
                Subnet usual = Subnet.parse(USUAL_SUBNET, false);
                Subnet subnet = taken.overlapping(usual).isEmpty() ? usual : Subnet.parse(taken.suggestion(), false);
                return Optional.of(new NewNetwork(NewNetwork.DEFAULT, NetworkMode.NAT, "", List.of(subnet), true, ""));
            } catch (InputException noneIsFree) {
                return Optional.empty();
            }
        });
    }
}
