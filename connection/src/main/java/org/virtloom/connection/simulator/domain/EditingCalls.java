package org.virtloom.connection.simulator.domain;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DeviceAddedEvent;
import org.virtloom.connection.calls.DeviceRemovedEvent;
import org.virtloom.connection.calls.DomainAttachDevice;
import org.virtloom.connection.calls.DomainDetachDevice;
import org.virtloom.connection.calls.DomainPinEmulator;
import org.virtloom.connection.calls.DomainPinIoThread;
import org.virtloom.connection.calls.DomainPinVcpu;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.connection.calls.DomainSetBlockIo;
import org.virtloom.connection.calls.DomainSetDiskLimits;
import org.virtloom.connection.calls.DomainSetMemory;
import org.virtloom.connection.calls.DomainSetMemoryLimits;
import org.virtloom.connection.calls.DomainSetNuma;
import org.virtloom.connection.calls.DomainSetPerfEvents;
import org.virtloom.connection.calls.DomainSetScheduler;
import org.virtloom.connection.calls.DomainSetVcpus;
import org.virtloom.connection.calls.DomainUpdateDevice;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.TunableEvent;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.cpu.PinTarget;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.PerfEvent;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.setting.ValueType;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Simulates changes to a running domain, by changing its running document. */
public final class EditingCalls {

    private EditingCalls() {}

    public static void register(Handlers handlers) {

        handlers.onCommand(
                DomainSetVcpus.class,
                (host, call) -> change(host, call.domain(), xml -> {
                    Rules.require(
                            call.count() >= 1
                                    && call.count() <= DomainOutline.of(xml).maximumVcpus(),
                            ErrorCode.INVALID_ARG,
                            "the count is outside the domain's limits");
                    DomainSetting.VCPUS.write(xml, Integer.toString(call.count()));
                }));
        handlers.onCommand(
                DomainSetMemory.class,
                (host, call) ->
                        change(host, call.domain(), xml -> setKibibytes(xml, "currentMemory", call.kibibytes())));
        handlers.onCommand(
                DomainPinVcpu.class,
                (host, call) -> pin(host, call.domain(), new PinTarget(PinTarget.Kind.VCPU, call.vcpu()), call.cpus()));
        handlers.onCommand(
                DomainPinEmulator.class,
                (host, call) -> pin(host, call.domain(), new PinTarget(PinTarget.Kind.EMULATOR, 0), call.cpus()));
        handlers.onCommand(
                DomainPinIoThread.class,
                (host, call) ->
                        pin(host, call.domain(), new PinTarget(PinTarget.Kind.IOTHREAD, call.thread()), call.cpus()));
        handlers.onCommand(
                DomainSetScheduler.class, (host, call) -> change(host, call.domain(), xml -> tune(xml, call.params())));
        handlers.onCommand(
                DomainSetMemoryLimits.class,
                (host, call) -> change(host, call.domain(), xml -> tune(xml, call.params())));
        handlers.onCommand(
                DomainSetBlockIo.class, (host, call) -> change(host, call.domain(), xml -> tune(xml, call.params())));
        handlers.onCommand(
                DomainSetNuma.class, (host, call) -> change(host, call.domain(), xml -> tune(xml, call.params())));
        handlers.onCommand(
                DomainSetDiskLimits.class,
                (host, call) -> change(
                        host, call.domain(), xml -> tune(SimulatedDevices.disk(xml, call.disk()), call.params())));
        handlers.onCommand(
                DomainSetPerfEvents.class,
                (host, call) -> change(
                        host,
                        call.domain(),
                        xml -> call.params()
                                .values()
                                .forEach((name, value) -> new PerfEvent(name)
                                        .write(xml, value.equals(new TypedValue.Flag(true)) ? Setting.ON : ""))));
        handlers.onCommand(DomainAttachDevice.class, EditingCalls::attach);
        handlers.onCommand(DomainDetachDevice.class, EditingCalls::detach);
        handlers.onCommand(
                DomainUpdateDevice.class,
                (host, call) -> change(
                        host,
                        call.domain(),
                        xml -> existing(xml, call.xml()).xml().replaceWith(XmlParser.parseTrusted(call.xml()))));
        handlers.onCommand(DomainRename.class, EditingCalls::rename);
    }

    private static void change(SimulatedHost host, DomainRef ref, Consumer<XmlElement> change) {
        SimulatedDomain domain = host.activeDomain(ref);
        change.accept(domain.run().xml());
        host.emit(new TunableEvent(domain.ref()));
    }

    private static void pin(SimulatedHost host, DomainRef ref, PinTarget target, byte[] map) {
        CpuSet cpus = CpuSet.ofMap(map);
        Rules.require(cpus.length() <= host.cpus, ErrorCode.INVALID_ARG, "the host has no CPU " + (cpus.length() - 1));
        change(host, ref, xml -> target.path().set(xml, cpus.toString()));
    }

    private static void tune(XmlElement owner, TypedParams params) {
        Stream.of(Tunable.values())
                .filter(tunable -> params.has(tunable.parameter()))
                .forEach(tunable -> {
                    long number = params.whole(tunable.parameter()).orElse(0);
                    boolean unlimited = number <= 0 || number == Tunable.UNLIMITED_KIB;
                    new XmlPath(tunable.spec().path())
                            .set(
                                    owner,
                                    params.text(tunable.parameter()).orElse(unlimited ? "" : Long.toString(number)));
                    if (tunable.spec().type() == ValueType.MEMORY && !unlimited) {
                        setKibibytes(owner, tunable.spec().path(), number);
                    }
                });
    }

    private static void setKibibytes(XmlElement owner, String path, long kibibytes) {
        new XmlPath(path).set(owner, Long.toString(kibibytes));
        new XmlPath(path + "/@unit").set(owner, "KiB");
    }

    private static void attach(SimulatedHost host, DomainAttachDevice call) {
        SimulatedDomain domain = host.activeDomain(call.domain());
        Device device = alone(call.xml());
        Rules.require(
                device.isPluggable(),
                ErrorCode.OPERATION_UNSUPPORTED,
                "this device cannot be plugged into a running domain");
        Rules.require(
                device.kind() != DeviceKind.DISK
                        || Device.find(domain.run().xml(), device.key()).isEmpty(),
                "the target " + device.summary() + " already exists");
        XmlElement added = domain.run().xml().ensure("devices").addCopy(device.xml());
        SimulatedDevices.bringUp(domain.run().xml(), domain.run().id());
        host.emit(new DeviceAddedEvent(
                domain.ref(), added.childAttribute("alias", "name").orElse("")));
    }

    private static void detach(SimulatedHost host, DomainDetachDevice call) {
        SimulatedDomain domain = host.activeDomain(call.domain());
        Device device = existing(domain.run().xml(), call.xml());
        Rules.require(
                device.isPluggable(),
                ErrorCode.OPERATION_UNSUPPORTED,
                "this device cannot be unplugged from a running domain");
        releaseOnceExecuting(host, domain, domain.run().id(), device);
    }

    // A guest that is paused cannot answer, so the device stays until it runs again.
    private static void releaseOnceExecuting(SimulatedHost host, SimulatedDomain domain, int id, Device device) {
        if (domain.ref().id() != id
                || Device.allOf(domain.run().xml()).stream()
                        .noneMatch(other -> other.get("alias/@name").equals(device.get("alias/@name")))) {
            return;
        }
        if (domain.status().state().isExecuting()) {
            device.xml().remove();
            host.emit(new DeviceRemovedEvent(domain.ref(), device.get("alias/@name")));
        } else {
            host.worker.after(Duration.ofMillis(500), () -> releaseOnceExecuting(host, domain, id, device));
        }
    }

    private static void rename(SimulatedHost host, DomainRename call) {
        SimulatedDomain domain = host.domain(call.domain());
        String name = requireNonNullElse(call.name(), "");
        Rules.require(!domain.isActive(), "an active domain cannot be renamed");
        Rules.require(!domain.managedSave, "a domain with a managed save cannot be renamed");
        Rules.require(host.named(name).isEmpty(), "a domain with the name '" + name + "' already exists");
        XmlElement xml = domain.xml(true).copy();
        DomainSetting.NAME.write(xml, name);
        host.rename(domain, Definition.of(xml));
        host.emitLifecycle(domain, Flags.Lifecycle.DEFINED, 2);
    }

    private static Device existing(XmlElement domain, String deviceXml) {
        Device wanted = alone(deviceXml);
        String alias = wanted.get("alias/@name");
        return Device.allOf(domain).stream()
                .filter(device -> alias.isEmpty()
                        ? device.key().equals(wanted.key())
                        : device.get("alias/@name").equals(alias))
                .findFirst()
                .orElseThrow(() -> new LibvirtException(ErrorCode.DEVICE_MISSING, "the domain has no such device"));
    }

    private static Device alone(String deviceXml) {
        return Device.allOf(Rules.parse("<domain><devices>" + deviceXml + "</devices></domain>", "domain"))
                .get(0);
    }
}
