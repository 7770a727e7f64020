package org.virtloom.model.device;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.xml.XmlElement;

/** The kinds of device that have a form. Any other is {@link #OTHER}, and is edited as XML. */
public enum DeviceKind {
    DISK("disk", ""),
    INTERFACE("interface", "<interface type='network'><source network='default'/><model type='virtio'/></interface>"),
    GRAPHICS("graphics", "<graphics type='vnc' autoport='yes'><listen type='address' address='127.0.0.1'/></graphics>"),
    VIDEO("video", "<video><model type='virtio'/></video>"),
    SOUND("sound", "<sound model='ich9'/>"),
    INPUT("input", "<input type='tablet' bus='usb'/>"),
    SERIAL("serial", "<serial type='pty'/>"),
    CHANNEL("channel", "<channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>"),
    USB_DEVICE("hostdev", ""),
    PCI_DEVICE("hostdev", ""),
    MEDIATED_DEVICE("hostdev", "<hostdev mode='subsystem' type='mdev' managed='no' model='vfio-pci'/>"),
    USB_REDIRECTION("redirdev", "<redirdev bus='usb' type='spicevmc'/>"),
    SHARED_FOLDER(
            "filesystem", "<filesystem type='mount' accessmode='passthrough'><driver type='virtiofs'/></filesystem>"),
    TPM("tpm", "<tpm model='tpm-crb'><backend type='emulator' version='2.0'/></tpm>"),
    RNG("rng", "<rng model='virtio'><backend model='random'>/dev/urandom</backend></rng>"),
    WATCHDOG("watchdog", "<watchdog model='i6300esb' action='reset'/>"),
    PANIC("panic", "<panic model='isa'/>"),
    VSOCK("vsock", "<vsock model='virtio'><cid auto='yes'/></vsock>"),
    CONTROLLER("controller", "<controller type='scsi' model='virtio-scsi'/>"),
    OTHER("", "");

    private final String element;
    private final String template;

    DeviceKind(String element, String template) {
        this.element = element;
        this.template = template;
    }

    public static DeviceKind of(XmlElement device) {
        String type = device.attribute("type").orElse("");
        return switch (device.name()) {
            case "hostdev" ->
                Map.of("usb", USB_DEVICE, "pci", PCI_DEVICE, "mdev", MEDIATED_DEVICE)
                        .getOrDefault(type, OTHER);
            case "filesystem" -> type.isEmpty() || type.equals("mount") ? SHARED_FOLDER : OTHER;
            default ->
                Stream.of(values())
                        .filter(kind -> kind.element.equals(device.name()))
                        .findFirst()
                        .orElse(OTHER);
        };
    }

    public String element() {
        return element;
    }

    /** The initial XML of a new device; empty for the kinds that are created from a source. */
    public String template() {
        return template;
    }

    public List<Setting> settings() {
        return switch (this) {
            case MEDIATED_DEVICE -> range(DeviceSetting.MEDIATED_UUID, DeviceSetting.MEDIATED_DISPLAY);
            case USB_REDIRECTION -> range(DeviceSetting.REDIRECTION, DeviceSetting.REDIRECTION_PORT);
            case PANIC -> List.of(DeviceSetting.PANIC_MODEL);
            case DISK -> range(DeviceSetting.DISK_BUS, DeviceSetting.SHAREABLE);
            case INTERFACE -> range(DeviceSetting.NIC_TYPE, DeviceSetting.FILTER);
            case GRAPHICS -> range(DeviceSetting.DISPLAY_TYPE, DeviceSetting.KEYMAP);
            case VIDEO -> range(DeviceSetting.VIDEO_MODEL, DeviceSetting.ACCELERATION);
            case SOUND -> List.of(DeviceSetting.SOUND_MODEL);
            case INPUT -> range(DeviceSetting.INPUT_TYPE, DeviceSetting.INPUT_BUS);
            case SERIAL -> range(DeviceSetting.BACKEND, DeviceSetting.BACKEND_PATH);
            case CHANNEL -> range(DeviceSetting.BACKEND, DeviceSetting.CHANNEL_NAME);
            case USB_DEVICE, PCI_DEVICE -> List.of(DeviceSetting.MANAGED);
            case SHARED_FOLDER ->
                Stream.concat(
                                range(DeviceSetting.HOST_FOLDER, DeviceSetting.ACCESS_MODE).stream(),
                                Stream.of(DeviceSetting.READ_ONLY))
                        .toList();
            case TPM -> range(DeviceSetting.TPM_MODEL, DeviceSetting.TPM_VERSION);
            case RNG -> range(DeviceSetting.RNG_MODEL, DeviceSetting.RNG_SOURCE);
            case WATCHDOG -> range(DeviceSetting.WATCHDOG_MODEL, DeviceSetting.WATCHDOG_ACTION);
            case VSOCK -> List.of(DeviceSetting.GUEST_CID);
            case CONTROLLER -> range(DeviceSetting.CONTROLLER_TYPE, DeviceSetting.CONTROLLER_MODEL);
            case OTHER -> List.of();
        };
    }

    /** The settings that apply to a guest of this kind. */
    public List<Setting> settings(GuestKind guest) {
        if (guest == GuestKind.CONTAINER && this == SHARED_FOLDER) {
            return List.of(DeviceSetting.HOST_FOLDER, DeviceSetting.CONTAINER_FOLDER, DeviceSetting.READ_ONLY);
        }
        return settings().stream()
                .filter(setting -> guest.has(GuestKind.Feature.HARDWARE) || setting != DeviceSetting.NIC_MODEL)
                .toList();
    }

    /** Whether a guest of this kind can have such a device. */
    public boolean suits(GuestKind guest) {
        return switch (this) {
            case INTERFACE, USB_DEVICE, OTHER -> true;
            case DISK -> guest.has(GuestKind.Feature.DISKS);
            case GRAPHICS -> guest.has(GuestKind.Feature.SCREEN);
            case PCI_DEVICE -> guest.has(GuestKind.Feature.KERNEL);
            case SHARED_FOLDER -> guest != GuestKind.PARAVIRTUAL;
            default -> guest.has(GuestKind.Feature.HARDWARE);
        };
    }

    /** The settings that limit its I/O or traffic. They have their own form. */
    public List<Setting> limits() {
        if (this == DISK) {
            return List.copyOf(Tunable.of(Tunable.Group.DISK));
        }
        return this == INTERFACE ? range(DeviceSetting.INBOUND_AVERAGE, DeviceSetting.OUTBOUND_BURST) : List.of();
    }

    private static List<Setting> range(DeviceSetting first, DeviceSetting last) {
        return List.copyOf(EnumSet.range(first, last));
    }
}
