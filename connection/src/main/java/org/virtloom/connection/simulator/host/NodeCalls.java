package org.virtloom.connection.simulator.host;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetHypervisorType;
import org.virtloom.connection.calls.GetHypervisorVersion;
import org.virtloom.connection.calls.GetSysinfo;
import org.virtloom.connection.calls.NodeDeviceDetach;
import org.virtloom.connection.calls.NodeDeviceReattach;
import org.virtloom.connection.calls.NodeDeviceUpdateEvent;
import org.virtloom.connection.calls.NodeGetCellsFreeMemory;
import org.virtloom.connection.calls.NodeGetFreePages;
import org.virtloom.connection.calls.NodeSuspend;
import org.virtloom.connection.calls.SubscribeToNodeDevices;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Simulates a host's hardware: its description, its devices, and sleeping. */
public final class NodeCalls {
    private static final long QEMU_VERSION = 7_002_000;
    private static final long PAGE_KIB = 4;
    private static final long HUGE_PAGE_KIB = 2048;
    /** One in this many bytes of each cell is in huge pages. */
    private static final int HUGE_SHARE = 64;

    private NodeCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(GetCapabilities.class, (host, call) -> capabilities(host));
        handlers.on(GetHypervisorType.class, (host, call) -> "Simulator");
        handlers.on(GetHypervisorVersion.class, (host, call) -> QEMU_VERSION);
        handlers.on(
                GetSysinfo.class,
                (host, call) ->
                        "<sysinfo type='smbios'><system><entry name='product'>Simulated server</entry><entry name='serial'>"
                                + host.uuid.toString().substring(0, 8) + "</entry></system></sysinfo>");
        handlers.on(
                NodeGetCellsFreeMemory.class,
                (host, call) -> List.of(HostLoadCalls.freeKib(host) * 1024 / host.resources.cells));
        handlers.on(
                NodeGetFreePages.class,
                (host, call) -> call.sizesKib().stream()
                        .map(size -> size == HUGE_PAGE_KIB ? hugePages(host) : 0)
                        .toList());
        handlers.onCommand(NodeSuspend.class, NodeCalls::suspend);
        handlers.on(SubscribeToNodeDevices.class, (host, call) -> call.eventId());
        handlers.onCommand(NodeDeviceDetach.class, (host, call) -> {
            XmlElement device = pciDevice(host, call.name());
            host.resources.hostDrivers.putIfAbsent(
                    call.name(), NodeDevice.of(device).driver());
            bind(host, device, "vfio-pci");
        });
        handlers.onCommand(
                NodeDeviceReattach.class,
                (host, call) -> bind(
                        host, pciDevice(host, call.name()), host.resources.hostDrivers.getOrDefault(call.name(), "")));
    }

    // Its guests stand still for as long as it sleeps.
    private static void suspend(SimulatedHost host, NodeSuspend call) {
        Rules.require(
                Stream.of(SuspendTarget.values()).anyMatch(target -> target.code() == call.target()),
                ErrorCode.INVALID_ARG,
                "Invalid suspend target");
        Rules.require(
                call.seconds() > SuspendTarget.TOO_SHORT_SECONDS,
                ErrorCode.INVALID_ARG,
                "Suspend duration is too short");
        Rules.require(!host.resources.asleep, "Suspend operation already in progress");
        host.resources.asleep = true;
        List<SimulatedDomain> running = host.domains().stream()
                .filter(domain -> domain.status().state() == DomainState.RUNNING)
                .toList();
        running.forEach(domain -> {
            domain.setStatus(DomainState.PAUSED, StateReason.USER);
            host.emitLifecycle(domain, Flags.Lifecycle.SUSPENDED, 0);
        });
        host.worker.after(Duration.ofSeconds(call.seconds()), () -> {
            host.resources.asleep = false;
            running.stream()
                    .filter(domain -> domain.status().state() == DomainState.PAUSED)
                    .forEach(domain -> {
                        domain.setStatus(DomainState.RUNNING, StateReason.UNPAUSED);
                        host.emitLifecycle(domain, Flags.Lifecycle.RESUMED, 0);
                    });
        });
    }

    private static void bind(SimulatedHost host, XmlElement device, String driver) {
        new XmlPath("driver/name").set(device, driver);
        host.emit(new NodeDeviceUpdateEvent(NodeDevice.of(device).name()));
    }

    private static XmlElement pciDevice(SimulatedHost host, String name) {
        return host.nodeDevices().stream()
                .filter(device -> NodeDevice.of(device).name().equals(name)
                        && NodeDevice.of(device).isPci())
                .findFirst()
                .orElseThrow(
                        () -> new LibvirtException(ErrorCode.INVALID_ARG, "device " + name + " is not a PCI device"));
    }

    private static String capabilities(SimulatedHost host) {
        return """
            <capabilities>
              <host>
                <uuid>%s</uuid><cpu><arch>x86_64</arch><model>Simulated</model></cpu><iommu support='yes'/>
                <power_management><suspend_mem/><suspend_disk/><suspend_hybrid/></power_management>
                <topology><cells>%s</cells></topology>
              </host>
              <guest>
                <os_type>hvm</os_type>
                <arch name='x86_64'><machine>pc</machine><machine>q35</machine><machine>pc-q35-7.2</machine><domain type='kvm'/></arch>
                <features>%s</features>
              </guest>
            </capabilities>
            """.formatted(
                        host.uuid,
                        IntStream.range(0, host.resources.cells)
                                .mapToObj(cell -> cell(host, cell))
                                .collect(Collectors.joining()),
                        host.revertsExternalSnapshots ? "<externalSnapshot/>" : "");
    }

    private static String cell(SimulatedHost host, int id) {
        int cells = host.resources.cells;
        String cpus = IntStream.range(id * host.cpus / cells, (id + 1) * host.cpus / cells)
                .mapToObj(cpu -> "<cpu id='%d' socket_id='%d' core_id='%d'/>"
                        .formatted(cpu, id, cpu / host.resources.threadsPerCore))
                .collect(Collectors.joining());
        return "<cell id='%d'><memory>%d</memory><pages size='%d'>%d</pages><pages size='%d'>%d</pages><cpus>%s</cpus></cell>"
                .formatted(
                        id,
                        host.memoryKib / cells,
                        PAGE_KIB,
                        host.memoryKib / cells / PAGE_KIB,
                        HUGE_PAGE_KIB,
                        hugePages(host),
                        cpus);
    }

    private static long hugePages(SimulatedHost host) {
        return host.memoryKib / host.resources.cells / HUGE_SHARE / HUGE_PAGE_KIB;
    }
}
