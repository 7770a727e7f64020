package org.virtloom.connection.simulator;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.connection.calls.GetHostName;
import org.virtloom.connection.calls.GetLibVersion;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.ListNodeDevices;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.NodeDeviceGetXml;
import org.virtloom.connection.calls.NodeGetCpuMap;
import org.virtloom.connection.calls.NodeGetInfo;
import org.virtloom.connection.calls.SubscribeToDomains;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** Simulates the calls about the host, its networks and its pools. */
final class HostCalls {
    /** The libvirt release whose behaviour the contract tests compare us with. */
    private static final long VERSION = 9_000_000;

    private HostCalls() {}

    static void register(Handlers handlers) {
        handlers.on(GetHostName.class, (host, call) -> host.hostName);
        handlers.on(GetLibVersion.class, (host, call) -> VERSION);
        handlers.on(NodeGetInfo.class, (host, call) -> new NodeGetInfo.Reply(host.memoryKib, host.cpus));
        handlers.on(
                NodeGetCpuMap.class,
                (host, call) ->
                        new NodeGetCpuMap.Reply(CpuSet.firstCpus(host.cpus).toMap(), host.cpus));
        handlers.on(
                ListNodeDevices.class,
                (host, call) -> host.nodeDevices().stream()
                        .flatMap(device -> device.childText("name").stream())
                        .toList());
        handlers.on(
                NodeDeviceGetXml.class,
                (host, call) -> host.nodeDevices().stream()
                        .filter(device -> device.childText("name").equals(Optional.of(call.name())))
                        .findFirst()
                        .orElseThrow()
                        .toXml());
        handlers.on(SubscribeToDomains.class, (host, call) -> call.eventId());
        handlers.on(
                ListNetworks.class,
                (host, call) -> host.networks().stream()
                        .map(network -> new NetworkRef(network.name(), network.uuid()))
                        .toList());
        
        handlers.on(
                NetworkGetXml.class,
                (host, call) -> xml(host.networks(), call.network().uuid(), ErrorCode.NO_NETWORK));
        
    }

    private static String xml(List<Definition> objects, UUID uuid, ErrorCode whenMissing) {
        XmlElement xml = objects.stream()
                .filter(object -> object.uuid().equals(uuid))
                .findFirst()
                .orElseThrow(() -> new LibvirtException(whenMissing, "nothing has the UUID " + uuid))
                .xml()
                .copy();
        xml.child("capacity")
                .flatMap(size -> XmlNumbers.bytes(size, "bytes"))
                .filter(capacity -> xml.child("available").isEmpty())
                .ifPresent(capacity -> {
                    long used = xml.children("volume").stream()
                            .mapToLong(
                                    volume -> Volume.of("", "", volume).size().allocation())
                            .sum();
                    xml.add("available").setText(Long.toString(Math.max(0, capacity - used)));
                });
        // A simulated pool keeps its volumes inside its own document.
        xml.removeChildren("volume");
        return xml.toTidyXml();
    }
}
