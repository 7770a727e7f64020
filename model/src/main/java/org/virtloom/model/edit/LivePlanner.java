package org.virtloom.model.edit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.cpu.PinTarget;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DeviceNeeds;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.PerfEvent;
import org.virtloom.model.setting.Pin;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.setting.VcpuCount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/**
 * Works out the calls that change a running domain from one XML document to another. Whatever a call covers is removed
 * from both documents, so any remaining difference needs a restart.
 */
final class LivePlanner {
    private static final List<String> NIC_PARTS = List.of("@type", "source", "link", "bandwidth", "filterref");
    private static final List<String> MEDIUM_PARTS = List.of("@type", "source", "backingStore", "driver");

    private final XmlElement before;
    private final XmlElement after;
    private final List<LiveStep> steps = new ArrayList<>();

    LivePlanner(XmlElement before, XmlElement after) throws InputException {
        this.before = before.copy();
        this.after = after.copy();
        planIdentityAndSize();
        planPins();
        for (Tunable.Group group :
                List.of(Tunable.Group.SCHEDULER, Tunable.Group.MEMORY, Tunable.Group.BLOCK_IO, Tunable.Group.NUMA)) {
            planTunables(group, "", this.before, this.after);
        }
        planPerfEvents();
        planDevices();
    }

    List<LiveStep> steps() {
        return List.copyOf(steps);
    }

    boolean leavesSomething() {
        return !before.toTidyXml().equals(after.toTidyXml());
    }

    private void planIdentityAndSize() {
        for (DomainSetting text : List.of(DomainSetting.TITLE, DomainSetting.DESCRIPTION)) {
            if (differs(text, before, after)) {
                steps.add(new LiveStep.Describe(text == DomainSetting.TITLE, text.read(after)));
                strike(text.spec().path(), before, after);
            }
        }
        DomainOutline old = DomainOutline.of(before);
        DomainOutline wanted = DomainOutline.of(after);
        if (wanted.vcpus() <= old.maximumVcpus() && wanted.vcpus() >= VcpuCount.fewestWhileRunning(before)) {
            if (wanted.vcpus() != old.vcpus()) {
                steps.add(new LiveStep.SetVcpus(wanted.vcpus()));
            }
            Stream.of("vcpu/@current", "vcpus").forEach(path -> strike(path, before, after));
        }
        if (wanted.memoryBytes() <= old.maximumMemoryBytes()
                && !DomainSetting.BALLOON.read(before).equals("none")) {
            if (wanted.memoryBytes() != old.memoryBytes()) {
                steps.add(new LiveStep.SetMemory(wanted.memoryBytes() / 1024));
            }
            strike("currentMemory", before, after);
        }
    }

    private void planPins() throws InputException {
        int running = DomainOutline.of(before).vcpus();
        for (Pin pin : Pin.of(before)) {
            // A vCPU that is not plugged in has no thread to pin.
            boolean hasThread =
                    pin.target().kind() != PinTarget.Kind.VCPU || pin.target().number() < running;
            if (hasThread && differs(pin, before, after)) {
                steps.add(new LiveStep.SetPin(pin.target(), CpuSet.parse(pin.read(after))));
                strike(pin.spec().path(), before, after);
            }
        }
    }

    private void planTunables(Tunable.Group group, String disk, XmlElement old, XmlElement wanted) {
        List<Tunable> all = Tunable.of(group);
        List<Tunable> changed =
                all.stream().filter(tunable -> differs(tunable, old, wanted)).toList();
        Map<String, TypedValue> values = new LinkedHashMap<>();
        // Send all limits of a disk together, because libvirt resets related limits that are left out.
        for (Tunable tunable : group == Tunable.Group.DISK && !changed.isEmpty() ? all : changed) {
            tunable.valueIn(wanted).ifPresent(value -> {
                values.put(tunable.parameter(), value);
                strike(tunable.spec().path(), old, wanted);
            });
        }
        tune(group, disk, values);
    }

    private void planPerfEvents() {
        Map<String, TypedValue> values = new LinkedHashMap<>();
        for (PerfEvent event : PerfEvent.ALL) {
            if (differs(event, before, after)) {
                values.put(event.name(), new TypedValue.Flag(!event.read(after).isEmpty()));
                strike(event.spec().path(), before, after);
            }
        }
        tune(Tunable.Group.PERF, "", values);
    }

    private void tune(Tunable.Group group, String disk, Map<String, TypedValue> values) {
        if (!values.isEmpty()) {
            steps.add(new LiveStep.Tune(group, disk, new TypedParams(values)));
        }
    }

    private void planDevices() {
        Map<String, Device> wanted = byIdentity(after);
        // A display changes only at the next start, and so do the devices that are added or removed with it.
        boolean displayChanges = DisplayDevices.hasSpice(before) != DisplayDevices.hasSpice(after);
        Predicate<Device> canPlug = device -> device.isPluggable()
                && hasBusFor(device)
                && !(displayChanges
                        && Set.of("channel", "redirdev").contains(device.xml().name()));
        byIdentity(before).forEach((identity, old) -> {
            Device kept = wanted.remove(identity);
            if (kept != null) {
                planDeviceChange(old, kept);
            } else if (canPlug.test(old)) {
                steps.add(new LiveStep.OnDevice(
                        LiveStep.OnDevice.Verb.DETACH, old.alias(), old.xml().toXml()));
                old.xml().remove();
            }
        });
        // A new disk's controller is attached first. The controller for a disk that changes its bus waits for the
        // restart, like that disk.
        boolean busChanges = Device.allOf(before).stream()
                .anyMatch(old -> Device.allOf(after).stream()
                        .anyMatch(kept -> kept.alias().equals(old.alias())
                                && differs(DeviceSetting.DISK_BUS, old.xml(), kept.xml())));
        for (Device added : wanted.values().stream()
                .sorted(Comparator.comparing(device -> device.kind() != DeviceKind.CONTROLLER))
                .toList()) {
            if (!busChanges && canPlug.test(added) && DeviceNeeds.areMetBy(before, added)) {
                steps.add(new LiveStep.OnDevice(
                        LiveStep.OnDevice.Verb.ATTACH,
                        added.alias(),
                        added.xml().toXml()));
                added.xml().remove();
            }
        }
        Stream.of(before, after).forEach(domain -> domain.ensure("devices"));
    }

    // libvirt adds a channel's controller when it defines a machine, but not to a running one.
    private boolean hasBusFor(Device device) {
        return !device.xml().name().equals("channel")
                || !device.get("target/@type").equals("virtio")
                || Device.allOf(before).stream()
                        .anyMatch(other -> other.get("@type").equals("virtio-serial")
                                || (other.xml().name().equals("channel")
                                        && other.get("target/@type").equals("virtio")));
    }

    private void planDeviceChange(Device old, Device wanted) {
        List<String> parts = switch (old.kind()) {
            case INTERFACE -> NIC_PARTS;
            case GRAPHICS -> List.of("@passwd");
            case DISK ->
                old.hasMedia() && differs(DeviceSetting.MEDIUM, old.xml(), wanted.xml()) ? MEDIUM_PARTS : List.of();
            default -> List.of();
        };
        if (parts.stream().anyMatch(part -> !content(old.xml(), part).equals(content(wanted.xml(), part)))) {
            XmlElement updated = old.xml().copy();
            for (String part : parts) {
                XmlPath place = new XmlPath(part);
                place.set(updated, part.startsWith("@") ? place.get(wanted.xml()) : "");
                wanted.xml().child(part).ifPresent(updated::addCopy);
                strike(part, old.xml(), wanted.xml());
            }
            steps.add(new LiveStep.OnDevice(LiveStep.OnDevice.Verb.UPDATE, old.alias(), updated.toXml()));
        }
        if (old.kind() == DeviceKind.DISK) {
            planTunables(Tunable.Group.DISK, old.get("target/@dev"), old.xml(), wanted.xml());
        }
    }

    private static String content(XmlElement device, String part) {
        return part.startsWith("@")
                ? new XmlPath(part).get(device)
                : device.child(part).map(XmlElement::toTidyXml).orElse("");
    }

    // Match by alias, which stays the same when an edit changes the values that the key is made of.
    private static Map<String, Device> byIdentity(XmlElement domain) {
        Map<String, Device> devices = new LinkedHashMap<>();
        for (Device device : Device.allOf(domain)) {
            devices.put(device.xml().name() + "/" + device.alias(), device);
        }
        return devices;
    }

    private static boolean differs(Setting setting, XmlElement old, XmlElement wanted) {
        return !setting.read(old).equals(setting.read(wanted));
    }

    private static void strike(String path, XmlElement old, XmlElement wanted) {
        new XmlPath(path).set(old, "");
        new XmlPath(path).set(wanted, "");
    }
}
