package org.virtloom.model.setting;

import java.util.Optional;
import java.util.concurrent.locks.Condition;
import java.util.stream.Stream;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** The settings of devices; each path starts at the device's element. */
@SuppressWarnings("ImmutableEnumChecker") // A Spec holds only text.
public enum DeviceSetting implements Setting {
    DISK_BUS(Spec.of(ValueType.CHOICE, "target/@bus").needed()),
    DISK_FORMAT(Spec.of(ValueType.CHOICE, "driver/@type", "qcow2 raw vmdk vdi vpc qed")),
    CACHE(Spec.of(ValueType.CHOICE, "driver/@cache", "none writeback writethrough directsync unsafe")),
    DISCARD(Spec.of(ValueType.CHOICE, "driver/@discard", "unmap ignore")),
    ON_ERROR(Spec.of(ValueType.CHOICE, "driver/@error_policy", "stop report ignore enospace")),
    SERIAL_NUMBER(Spec.of(ValueType.TEXT, "serial")),
    READ_ONLY(Spec.of(ValueType.PRESENCE, "readonly")),
    SHAREABLE(Spec.of(ValueType.PRESENCE, "shareable")),
    MEDIUM(Spec.of(ValueType.SUGGESTION, "source/@file")),
    NIC_TYPE(Spec.of(ValueType.CHOICE, "@type", "network bridge direct user").needed()),
    NETWORK(Spec.of(ValueType.SUGGESTION, "source/@network").needed()),
    PORT_GROUP(Spec.of(ValueType.SUGGESTION, "source/@portgroup")),
    BRIDGE(Spec.of(ValueType.TEXT, "source/@bridge").needed()),
    HOST_INTERFACE(Spec.of(ValueType.SUGGESTION, "source/@dev").needed()),
    DIRECT_MODE(Spec.of(ValueType.CHOICE, "source/@mode", "bridge vepa private passthrough")),
    NIC_MODEL(Spec.of(ValueType.CHOICE, "model/@type", "virtio e1000e e1000 rtl8139")),
    MAC(Spec.of(ValueType.TEXT, "mac/@address").needed()),
    LINK_DOWN(Spec.of(ValueType.SWITCH, "link/@state", "down up")),
    FILTER(Spec.of(ValueType.SUGGESTION, "filterref/@filter")),
    INBOUND_AVERAGE(Spec.of(ValueType.NETWORK_RATE, "bandwidth/inbound/@average")),
    INBOUND_PEAK(Spec.of(ValueType.NETWORK_RATE, "bandwidth/inbound/@peak")),
    INBOUND_BURST(Spec.of(ValueType.NETWORK_BURST, "bandwidth/inbound/@burst")),
    OUTBOUND_AVERAGE(Spec.of(ValueType.NETWORK_RATE, "bandwidth/outbound/@average")),
    OUTBOUND_PEAK(Spec.of(ValueType.NETWORK_RATE, "bandwidth/outbound/@peak")),
    OUTBOUND_BURST(Spec.of(ValueType.NETWORK_BURST, "bandwidth/outbound/@burst")),
    DISPLAY_TYPE(Spec.of(ValueType.CHOICE, "@type", "vnc spice")
            .from("graphics/type")
            .needed()),
    LISTEN_ADDRESS(Spec.of(ValueType.SUGGESTION, "listen[type=address]/@address", "127.0.0.1 0.0.0.0")),
    PORT(Spec.of(ValueType.NUMBER, "@port")),
    PASSWORD(Spec.of(ValueType.PASSWORD, "@passwd")),
    KEYMAP(Spec.of(ValueType.TEXT, "@keymap")),
    VIDEO_MODEL(Spec.of(ValueType.CHOICE, "model/@type", "virtio vga qxl bochs ramfb")
            .from("video/modelType")
            .needed()),
    HEADS(Spec.of(ValueType.NUMBER, "model/@heads")),
    ACCELERATION(Spec.of(ValueType.SWITCH, "model/acceleration/@accel3d", "yes")),
    SOUND_MODEL(Spec.of(ValueType.CHOICE, "@model", "ich9 ich6 ac97 usb").needed()),
    INPUT_TYPE(Spec.of(ValueType.CHOICE, "@type", "tablet mouse keyboard").needed()),
    INPUT_BUS(Spec.of(ValueType.CHOICE, "@bus", "usb virtio").needed()),
    BACKEND(Spec.of(ValueType.CHOICE, "@type", "pty unix file null")
            .from("channel/type")
            .needed()),
    BACKEND_PATH(Spec.of(ValueType.TEXT, "source/@path")),
    CHANNEL_NAME(Spec.of(
            ValueType.SUGGESTION,
            "target/@name",
            "org.qemu.guest_agent.0 com.redhat.spice.0 org.spice-space.webdav.0")),
    MANAGED(Spec.of(ValueType.SWITCH, "@managed", "yes no")),
    MEDIATED_UUID(Spec.of(ValueType.SUGGESTION, "source/address/@uuid").needed()),
    MEDIATED_MODEL(
            Spec.of(ValueType.CHOICE, "@model", "vfio-pci vfio-ccw vfio-ap").needed()),
    MEDIATED_DISPLAY(Spec.of(ValueType.SWITCH, "@display", "on off")),

    REDIRECTION(Spec.of(ValueType.CHOICE, "@type", "spicevmc tcp").needed()),
    REDIRECTION_HOST(Spec.of(ValueType.TEXT, "source/@host").needed()),
    REDIRECTION_PORT(Spec.of(ValueType.NUMBER, "source/@service").needed()),

    PANIC_MODEL(Spec.of(ValueType.CHOICE, "@model", "isa pvpanic hyperv pseries s390")
            .from("panic/model")
            .needed()),

    HOST_FOLDER(Spec.of(ValueType.TEXT, "source/@dir").needed()),
    MOUNT_TAG(Spec.of(ValueType.TEXT, "target/@dir").needed()),
    FOLDER_DRIVER(Spec.of(ValueType.CHOICE, "driver/@type", "virtiofs path").from("filesystem/driverType")),
    ACCESS_MODE(Spec.of(ValueType.CHOICE, "@accessmode", "passthrough mapped squash")),
    CONTAINER_FOLDER(Spec.of(ValueType.TEXT, "target/@dir").needed()),
    TPM_MODEL(Spec.of(ValueType.CHOICE, "@model", "tpm-crb tpm-tis")
            .from("tpm/model")
            .needed()),
    TPM_BACKEND(Spec.of(ValueType.CHOICE, "backend/@type", "emulator passthrough")
            .from("tpm/backendModel")
            .needed()),
    TPM_VERSION(Spec.of(ValueType.CHOICE, "backend/@version", "2.0 1.2").from("tpm/backendVersion")),
    RNG_MODEL(Spec.of(ValueType.CHOICE, "@model", "virtio").from("rng/model").needed()),
    RNG_SOURCE(Spec.of(ValueType.SUGGESTION, "backend[model=random]", "/dev/urandom /dev/random /dev/hwrng")),
    WATCHDOG_MODEL(Spec.of(ValueType.CHOICE, "@model", "i6300esb ib700 diag288").needed()),
    WATCHDOG_ACTION(Spec.of(ValueType.CHOICE, "@action", "reset shutdown poweroff pause dump inject-nmi none")),
    GUEST_CID(Spec.of(ValueType.NUMBER, "cid/@address")),
    CONTROLLER_TYPE(Spec.of(ValueType.CHOICE, "@type", "scsi usb virtio-serial sata pci ccid")
            .needed()),
    CONTROLLER_MODEL(Spec.of(ValueType.SUGGESTION, "@model", "virtio-scsi qemu-xhci pcie-root-port"));

    private final Spec spec;

    DeviceSetting(Spec spec) {
        this.spec = spec;
    }

    @Override
    public Spec spec() {
        return spec;
    }

    @Override
    public Optional<Condition> condition() {
        return switch (this) {
            case NETWORK, PORT_GROUP -> Condition.of(NIC_TYPE, "network");
            case REDIRECTION_HOST, REDIRECTION_PORT -> Condition.of(REDIRECTION, "tcp");
            case MEDIATED_DISPLAY -> Condition.of(MEDIATED_MODEL, "vfio-pci");
            case ACCESS_MODE -> Condition.of(FOLDER_DRIVER, "", "path", "handle");
            case BRIDGE -> Condition.of(NIC_TYPE, "bridge");
            case HOST_INTERFACE, DIRECT_MODE -> Condition.of(NIC_TYPE, "direct");
            case BACKEND_PATH -> Condition.of(BACKEND, "unix", "file", "dev", "pipe");
            case TPM_VERSION -> Condition.of(TPM_BACKEND, "emulator");
            default -> Optional.empty();
        };
    }

    @Override
    public String read(XmlElement device) {
        // A value that libvirt chose automatically at start is not a setting.
        boolean automatic = (this == PORT && device.attribute("autoport").equals(Optional.of("yes")))
                || (this == GUEST_CID && device.childAttribute("cid", "auto").equals(Optional.of("yes")));
        if (this == MEDIUM) {
            return DomainOutline.diskSource(device);
        }
        return automatic ? "" : spec.read(device);
    }

    @Override
    public void write(XmlElement device, String value) {
        forgetWhatBelongedToTheOldValue(device);
        switch (this) {
            case MEDIUM -> {
                boolean drive = value.startsWith("/dev/");
                device.setAttribute("type", drive ? "block" : "file");
                new XmlPath(drive ? "source/@dev" : "source/@file").set(device, value);
                device.child("driver").ifPresent(driver -> driver.setAttribute("type", "raw"));
            }

            case REDIRECTION_HOST -> {
                spec.write(device, value.strip());
                if (device.childAttribute("source", "mode").isEmpty()) {
                    // Without reconnect, the machine would start only while that server is running.
                    new XmlPath("source/@mode").set(device, "connect");
                    new XmlPath("source/reconnect/@enabled").set(device, "yes");
                    new XmlPath("source/reconnect/@timeout").set(device, "10");
                }
            }
            case FOLDER_DRIVER -> {
                spec.write(device, value);
                if (value.equals("virtiofs")) {
                    ACCESS_MODE.write(device, "passthrough");
                }
            }
            case PORT -> {
                spec.write(device, value);
                device.setAttribute("autoport", value.isBlank() ? "yes" : "no");
            }
            case GUEST_CID -> {
                spec.write(device, value);
                device.ensure("cid").setAttribute("auto", value.isBlank() ? "yes" : "no");
            }
            case BACKEND_PATH -> {
                spec.write(device, value);
                if (BACKEND.read(device).equals("unix")
                        && device.childAttribute("source", "mode").isEmpty()) {
                    device.ensure("source").setAttribute("mode", "bind");
                }
            }
            default -> spec.write(device, value);
        }
    }

    private void forgetWhatBelongedToTheOldValue(XmlElement device) {
        switch (this) {
            case MEDIUM -> device.removeChildren("source", "backingStore", "auth");
            case DISK_BUS -> leaveBus(device);
            case DISK_FORMAT -> device.removeChildren("backingStore");
            case NIC_TYPE -> {
                device.removeChildren("source", "portForward");
                new XmlPath("backend[type=passt]").set(device, "");
            }
            case BACKEND, REDIRECTION -> device.removeChildren("source", "protocol");
            case FOLDER_DRIVER -> {
                device.removeChildren("driver", "binary", "idmap");
                Stream.of("multidevs", "fmode", "dmode", "model").forEach(device::removeAttribute);
            }
            case MEDIATED_MODEL -> {
                device.removeChildren("address");
                Stream.of("display", "ramfb").forEach(device::removeAttribute);
            }
            case NETWORK ->
                device.child("source")
                        .ifPresent(source ->
                                Stream.of("portid", "bridge", "portgroup").forEach(source::removeAttribute));
            case FILTER -> device.removeChildren("filterref");
            case DISPLAY_TYPE -> {
                Stream.of("tlsPort", "defaultMode", "connected", "websocket", "sharePolicy", "powerControl")
                        .forEach(device::removeAttribute);
                device.children().stream()
                        .filter(child -> !child.name().equals("listen"))
                        .forEach(XmlElement::remove);
            }
            case LISTEN_ADDRESS -> {
                device.removeChildren("listen");
                Stream.of("listen", "socket").forEach(device::removeAttribute);
            }
            case VIDEO_MODEL ->
                device.child("model")
                        .ifPresent(model ->
                                Stream.of("ram", "vram", "vram64", "vgamem").forEach(model::removeAttribute));
            case SOUND_MODEL, INPUT_BUS, WATCHDOG_MODEL, PANIC_MODEL -> device.removeChildren("address");
            case TPM_BACKEND, RNG_SOURCE -> device.removeChildren("backend");
            default -> {}
        }
    }

    // Each of these is invalid on at least one bus.
    private static void leaveBus(XmlElement disk) {
        disk.removeChildren("address", "vendor", "product", "wwn");
        disk.removeAttribute("model");
        Stream.of(
                        "@iothread",
                        "@queues",
                        "@queue_size",
                        "@ioeventfd",
                        "@event_idx",
                        "@iommu",
                        "@ats",
                        "@packed",
                        "iothreads")
                .forEach(place -> new XmlPath("driver/" + place).set(disk, ""));
        Stream.of("removable", "rotation_rate").forEach(name -> new XmlPath("target/@" + name).set(disk, ""));
    }
}
