package org.virtloom.connection.api.host;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.calls.FilterRef;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetDomainCapabilities;
import org.virtloom.connection.calls.ListFilters;
import org.virtloom.connection.calls.ListNodeDevices;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.NodeDeviceGetXml;
import org.virtloom.connection.calls.NodeGetCpuMap;
import org.virtloom.connection.calls.NodeGetInfo;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.device.Capabilities;
import org.virtloom.model.device.HostDevice;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * Reads the choices that a host offers for forms. If the host cannot list them, the result is empty and the form still
 * opens.
 */
public record HostChoices(Driver driver) {
    private static final int ACTIVE = 2;
    private static final int PCI_USB_AND_MEDIATED_DEVICES = 1 << 1 | 1 << 2 | 1 << 14;
    private static final int NETWORK_INTERFACES = 1 << 4;

    /** The call that reads the domain capabilities for this domain's emulator, architecture and machine type. */
    public static GetDomainCapabilities capabilitiesCall(XmlElement domain) {
        UnaryOperator<String> value = path -> new XmlPath(path).get(domain);
        return new GetDomainCapabilities(
                orNull(value.apply("devices/emulator")),
                orNull(value.apply("os/type/@arch")),
                orNull(value.apply("os/type/@machine")),
                orNull(value.apply("@type")));
    }

    public CompletableFuture<Capabilities> capabilities(XmlElement domain) {
        return ask(capabilitiesCall(domain), "<none/>")
                .thenCombine(
                        ask(new GetCapabilities(), "<none/>"),
                        (forDomain, ofHost) ->
                                new Capabilities(XmlParser.parseTrusted(forDomain), XmlParser.parseTrusted(ofHost)));
    }

    public CompletableFuture<CpuSet> onlineCpus() {
        return Futures.recover(
                driver.call(new NodeGetCpuMap()).thenApply(reply -> CpuSet.ofMap(reply.online())),
                LibvirtException::isUnsupported,
                () -> driver.call(new NodeGetInfo()).thenApply(info -> CpuSet.firstCpus(info.cpus())));
    }

    public CompletableFuture<List<VirtualNetwork>> networks() {
        return Futures.orElse(new Networks(driver).list(), refusal -> true, List.of());
    }

    public CompletableFuture<List<String>> filters() {
        return ask(new ListFilters(), List.of())
                .thenApply(filters -> sorted(filters.stream().map(FilterRef::name)));
    }

    public CompletableFuture<List<String>> hostInterfaces() {
        return nodeDevices(NETWORK_INTERFACES)
                .thenApply(devices -> sorted(
                        devices.stream().flatMap(device -> device.childText("capability", "interface").stream())));
    }

    public CompletableFuture<List<HostDevice>> hostDevices() {
        return nodeDevices(PCI_USB_AND_MEDIATED_DEVICES).thenApply(HostDevice::of);
    }

    public CompletableFuture<List<Pool>> pools() {
        return documents(ask(new ListPools(ACTIVE), List.of()), pool -> new PoolGetXml(pool, 0))
                .thenApply(pools -> pools.stream()
                        .map(Pool::of)
                        .filter(pool -> !pool.isTemporary())
                        .sorted(Comparator.comparing(Pool::name, NaturalOrder::compare))
                        .toList());
    }

    private CompletableFuture<List<String>> volumes(String pool) {
        return driver.call(new PoolLookup(pool))
                .thenCompose(ref -> driver.call(new ListVolumes(ref)))
                .thenApply(volumes -> sorted(volumes.stream().map(VolumeRef::name)));
    }

    /** The paths of the ISO images in all pools of files. */
    public CompletableFuture<List<String>> mediaImages() {
        return pools().thenCompose(pools -> Futures.all(pools.stream()
                        .filter(Pool::holdsFiles)
                        .map(pool -> volumes(pool.name())
                                .thenApply(names -> names.stream()
                                        .filter(name -> name.matches("(?i).*\\.iso"))
                                        .map(name -> pool.path() + "/" + name)))
                        .toList()))
                .thenApply(lists -> sorted(lists.stream().flatMap(Function.identity())));
    }

    private CompletableFuture<List<XmlElement>> nodeDevices(int kinds) {
        return documents(ask(new ListNodeDevices(kinds), List.of()), NodeDeviceGetXml::new);
    }

    // An object that disappears between the listing and the reading of its XML is left out.
    private <T> CompletableFuture<List<XmlElement>> documents(
            CompletableFuture<List<T>> listed, Function<T, Call<String>> read) {
        return listed.thenCompose(items -> Futures.all(
                        items.stream().map(item -> ask(read.apply(item), "")).toList()))
                .thenApply(documents -> documents.stream()
                        .filter(xml -> !xml.isEmpty())
                        .map(XmlParser::parseTrusted)
                        .toList());
    }

    private <R> CompletableFuture<R> ask(Call<R> call, R whenRefused) {
        return Futures.orElse(driver.call(call), refusal -> true, whenRefused);
    }

    private static List<String> sorted(Stream<String> names) {
        return names.sorted(NaturalOrder::compare).toList();
    }

    private static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
