package org.virtloom.model.device;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.os.OsNote;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Defaults for a new device that suit the guest OS, the machine's other devices and the host. */
public record DeviceDefaults(XmlElement domain, Capabilities capabilities) {
    private static final String GUEST_AGENT = "org.qemu.guest_agent.0";

    /** For the kinds that have a template. An interface needs {@link #nic}. */
    public XmlElement of(DeviceKind kind) {
        XmlElement device = XmlParser.parseTrusted(kind.template());
        String architecture = new XmlPath("os/type/@arch").get(domain);
        boolean s390 = architecture.startsWith("s390");
        switch (kind) {
            case GRAPHICS ->
                prefer(device, DeviceSetting.DISPLAY_TYPE, DisplayDevices.hasDisplay(domain, "vnc") ? "spice" : "vnc");
            case VIDEO -> video(device);
            case SOUND -> prefer(device, DeviceSetting.SOUND_MODEL, isPc(domain) && !isQ35() ? "ich6" : "ich9");
            case INPUT -> prefer(device, DeviceSetting.INPUT_BUS, s390 ? "virtio" : "usb");
            case CHANNEL -> channel(device);
            case MEDIATED_DEVICE -> prefer(device, DeviceSetting.MEDIATED_MODEL, s390 ? "vfio-ccw" : "vfio-pci");
            case USB_REDIRECTION ->
                prefer(device, DeviceSetting.REDIRECTION, DisplayDevices.hasSpice(domain) ? "spicevmc" : "tcp");
            case SHARED_FOLDER -> folder(device);
            case TPM -> {
                prefer(device, DeviceSetting.TPM_MODEL, isPc(domain) ? "tpm-crb" : "tpm-tis", "tpm-spapr");
                prefer(device, DeviceSetting.TPM_VERSION, "2.0", "1.2");
            }
            case WATCHDOG -> {
                prefer(device, DeviceSetting.WATCHDOG_MODEL, s390 ? "diag288" : "i6300esb");
                present(kind)
                        .findFirst()
                        .ifPresent(other -> prefer(device, DeviceSetting.WATCHDOG_ACTION, other.get("@action")));
            }
            case PANIC -> panic(device, architecture);
            case CONTROLLER -> DeviceSetting.CONTROLLER_MODEL.write(device, controllerModel("scsi"));
            default -> {}
        }
        return device;
    }

    /**
     * A new interface: like the machine's first if that still works, or else on an active network, or else user-mode.
     */
    public XmlElement nic(List<String> running) {
        XmlElement nic = XmlParser.parseTrusted("<interface type='network'/>");
        DeviceSetting.MAC.write(nic, MacAddress.random());

        Optional<Device> first = present(DeviceKind.INTERFACE).findFirst();
        Optional<String> network = Stream.of(
                        first.map(other -> other.get("source/@network")).stream(),
                        Stream.of("default"),
                        running.stream())
                .flatMap(Function.identity())
                .filter(running::contains)
                .findFirst();
        if (first.filter(other -> other.get("@type").equals("bridge")).isPresent()) {
            DeviceSetting.NIC_TYPE.write(nic, "bridge");
            DeviceSetting.BRIDGE.write(nic, first.get().get("source/@bridge"));
        } else if (network.isPresent() || !isQemu(domain)) {
            DeviceSetting.NETWORK.write(nic, network.orElse(""));
        } else {
            DeviceSetting.NIC_TYPE.write(nic, "user");
        }
        if (GuestKind.of(domain).has(GuestKind.Feature.HARDWARE)) {
            DeviceSetting.NIC_MODEL.write(
                    nic,
                    first.map(other -> other.get("model/@type"))
                            .filter(model -> !model.isEmpty())
                            .orElse(knowsVirtio(domain) ? "virtio" : isQ35() ? "e1000e" : "e1000"));
        }
        return nic;
    }

    /** Empty where libvirt's default is good enough. */
    public String controllerModel(String type) {
        return switch (type) {
            case "scsi" -> scsiModel(domain);
            case "usb" -> "qemu-xhci";
            case "pci" -> isPc(domain) && !isQ35() ? "pci-bridge" : "pcie-root-port";
            default -> "";
        };
    }

    static String scsiModel(XmlElement domain) {
        return OsNote.isWindows(domain) && !knowsVirtio(domain) ? "lsisas1068" : "virtio-scsi";
    }

    static boolean isQemu(XmlElement domain) {
        return !Set.of("lxc", "xen", "bhyve", "vz", "openvz")
                .contains(domain.attribute("type").orElse(""));
    }

    // Only QXL and virtio can be a second video card.
    private void video(XmlElement device) {
        List<String> models = present(DeviceKind.VIDEO)
                .map(card -> card.get("model/@type"))
                .filter(model -> !model.equals("none"))
                .toList();
        if (models.contains("qxl")) {
            prefer(device, DeviceSetting.VIDEO_MODEL, "qxl");
        } else {
            prefer(
                    device,
                    DeviceSetting.VIDEO_MODEL,
                    models.isEmpty() && !knowsVirtio(domain) ? "vga" : "virtio",
                    "qxl",
                    "vga");
        }
    }

    private void channel(XmlElement device) {
        List<String> taken = present(DeviceKind.CHANNEL)
                .map(channel -> channel.get("target/@name"))
                .toList();
        Stream.concat(
                        Stream.of(GUEST_AGENT),
                        Stream.iterate(1, number -> number + 1).map(number -> "channel." + number))
                .filter(name -> !taken.contains(name))
                .findFirst()
                .ifPresent(name -> DeviceSetting.CHANNEL_NAME.write(device, name));
    }

    private void folder(XmlElement device) {
        if (GuestKind.of(domain) == GuestKind.CONTAINER) {
            device.removeChildren("driver");
        } else if (!capabilities.choices(DeviceSetting.FOLDER_DRIVER).contains("virtiofs")) {
            useNineP(device);
        }
    }

    /** For a host that cannot run virtiofs. */
    public static void useNineP(XmlElement folder) {
        DeviceSetting.FOLDER_DRIVER.write(folder, "path");
        DeviceSetting.ACCESS_MODE.write(folder, "mapped");
    }

    // A machine can have one of each model. Windows reports its crashes to Hyper-V's without a driver.
    private void panic(XmlElement device, String architecture) {
        List<String> taken =
                present(DeviceKind.PANIC).map(other -> other.get("@model")).toList();
        Stream<String> models = !isPc(domain)
                ? Stream.of(
                        architecture.startsWith("s390")
                                ? "s390"
                                : architecture.startsWith("ppc64") ? "pseries" : "pvpanic")
                : domain.child("features", "hyperv").isPresent()
                        ? Stream.of("hyperv", "isa")
                        : Stream.of("isa", "pvpanic");
        prefer(
                device,
                DeviceSetting.PANIC_MODEL,
                models.filter(model -> !taken.contains(model)).toArray(String[]::new));
    }

    /** Sets the first of these values that the host supports. */
    private void prefer(XmlElement device, Setting setting, String... values) {
        Stream.of(values)
                .filter(capabilities.choices(setting)::contains)
                .findFirst()
                .filter(value -> !value.equals(setting.read(device)))
                .ifPresent(value -> setting.write(device, value));
    }

    private Stream<Device> present(DeviceKind kind) {
        return Device.allOf(domain).stream().filter(device -> device.kind() == kind);
    }

    private boolean isQ35() {
        return new XmlPath("os/type/@machine").get(domain).contains("q35");
    }

    /**
     * Whether to propose virtio. Windows lacks the drivers, and a machine may have been set up without it on purpose.
     */
    static boolean knowsVirtio(XmlElement domain) {
        List<Device> devices = Device.allOf(domain);
        boolean inUse = devices.stream()
                .anyMatch(device -> device.get("target/@bus").equals("virtio")
                        || device.get("@model").equals("virtio-scsi")
                        || (device.kind() == DeviceKind.INTERFACE
                                && device.get("model/@type").startsWith("virtio")));
        boolean hasDisks = devices.stream().anyMatch(device -> device.kind() == DeviceKind.DISK && !device.hasMedia());
        boolean onXen = domain.attribute("type").equals(Optional.of("xen"));
        return inUse || !isPc(domain) || !(onXen || hasDisks || OsNote.isWindows(domain));
    }

    static boolean isPc(XmlElement domain) {
        return Set.of("", "x86_64", "i686").contains(new XmlPath("os/type/@arch").get(domain));
    }
}
