package org.virtloom.connection.simulator.host;

import java.util.Optional;
import org.virtloom.connection.calls.GetHostName;
import org.virtloom.connection.calls.GetLibVersion;
import org.virtloom.connection.calls.ListNodeDevices;
import org.virtloom.connection.calls.NodeDeviceGetXml;
import org.virtloom.connection.calls.NodeGetCpuMap;
import org.virtloom.connection.calls.NodeGetInfo;
import org.virtloom.connection.calls.SubscribeToDomains;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.model.cpu.CpuSet;

/** Simulates the calls about the host itself. */
public final class HostCalls {
    /** The libvirt release whose behaviour the contract tests compare us with. */
    private static final long VERSION = 9_000_000;

    private HostCalls() {}

    public static void register(Handlers handlers) {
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
    }
}
