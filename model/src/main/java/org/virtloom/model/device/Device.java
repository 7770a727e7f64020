package org.virtloom.model.device;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/**
 * One child of a domain's {@code <devices>}.
 *
 * @param key identifies the same device in the live and the persistent XML
 */
public record Device(String key, XmlElement xml) {
    private static final Map<String, List<String>> IDENTITY = Map.of(
            "disk", List.of("target/@dev"),
            "interface", List.of("mac/@address"),
            "controller", List.of("@type", "@index"),
            "graphics", List.of("@type"),
            "input", List.of("@type", "@bus"),
            "channel", List.of("target/@name"),
            "serial", List.of("target/@port"),
            "filesystem", List.of("target/@dir"),
            "sound", List.of("@model"),
            "watchdog", List.of("@model"));
    private static final List<String> SUMMARY = List.of(
            "@type",
            "@model",
            "model/@type",
            "@bus",
            "backend/@type",
            "target/@name",
            "target/@dev",
            "mac/@address",
            "source/@dir",
            "listen/@address",
            "@action");
    private static final Set<String> PLUGGABLE = Set.of(
            "interface", "hostdev", "channel", "rng", "watchdog", "vsock", "redirdev", "memory", "shmem", "lease");

    public static List<Device> allOf(XmlElement domain) {
        Map<String, Integer> seen = new HashMap<>();
        List<Device> devices = new ArrayList<>();
        for (XmlElement xml : domain.child("devices").map(XmlElement::children).orElse(List.of())) {
            String identity = xml.name() + " " + identity(xml);
            devices.add(new Device(identity + " #" + seen.merge(identity, 1, Integer::sum), xml));
        }
        return devices;
    }

    public static Optional<Device> find(XmlElement domain, String key) {
        return allOf(domain).stream().filter(device -> device.key.equals(key)).findFirst();
    }

    public DeviceKind kind() {
        return DeviceKind.of(xml);
    }

    /** Identifies a running device. Unlike the key, it does not move to another device when this one is removed. */
    public String alias() {
        String alias = get("alias/@name");
        return alias.isEmpty() ? key : alias;
    }

    public String get(String path) {
        return new XmlPath(path).get(xml);
    }

    /** The label of its kind, or else the name of its XML element. */
    public Text kindName() {
        if (kind() == DeviceKind.DISK && hasMedia()) {
            return get("@device").equals("cdrom") ? Text.of("devices.cdrom") : Text.of("devices.floppy");
        }
        return kind() == DeviceKind.OTHER ? Text.keyword(xml.name()) : Text.named("devices.kind", kind());
    }

    /** A text that distinguishes it from other devices of its kind. */
    public String summary() {
        return switch (xml.name()) {
            case "disk" -> get("target/@dev");
            case "interface" -> get("mac/@address");
            case "emulator" -> xml.text();
            case "filesystem" -> get("source/@dir").isEmpty() ? get("target/@dir") : get("source/@dir");
            case "hostdev" -> kind() == DeviceKind.OTHER ? get("@type") : HostDevice.addressIn(xml);
            case "controller" -> (get("@type") + " " + get("@index") + " " + get("@model")).strip();
            default ->
                SUMMARY.stream().map(this::get).filter(text -> !text.isEmpty()).collect(Collectors.joining(", "));
        };
    }

    /** Like the summary, but in the user's words and short enough for a list. */
    public Text brief() {
        return switch (xml.name()) {
            case "channel" -> Text.keyword(get("target/@name").isEmpty() ? get("@type") : get("target/@name"));
            case "emulator" -> Text.verbatim(HostPaths.fileName(xml.text()));
            case "controller", "hostdev" -> Text.verbatim(summary());
            case "filesystem" -> Text.verbatim(get("target/@dir"));

            default ->
                Text.keyword(SUMMARY.stream()
                        .map(this::get)
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .orElse(""));
        };
    }

    public String title() {
        return (kindName() + " " + summary()).strip();
    }

    public boolean hasMedia() {
        return get("@device").equals("cdrom") || get("@device").equals("floppy");
    }

    /** Whether it can be added to, or removed from, a running domain. */
    public boolean isPluggable() {
        return switch (xml.name()) {
            case "disk" -> Set.of("virtio", "scsi", "usb", "xen").contains(get("target/@bus"));
            case "input" -> Set.of("usb", "virtio").contains(get("@bus"));
            case "controller" -> get("@type").equals("scsi");
            case "filesystem" -> get("driver/@type").equals("virtiofs");
            default -> PLUGGABLE.contains(xml.name());
        };
    }

    /**
     * Removes it from a domain. The first serial port and the serial console are one device, so both are removed.
     * Otherwise libvirt would add the missing one again.
     */
    public void removeFrom(XmlElement domain) {
        List<Device> all = allOf(domain);
        Optional<Device> port = all.stream()
                .filter(device -> device.xml.name().equals("serial"))
                .findFirst();
        Optional<Device> console = all.stream()
                .filter(device -> device.xml.name().equals("console"))
                .findFirst()
                .filter(device -> device.get("target/@type").equals("serial"));
        List<Device> twins = Stream.concat(port.stream(), console.stream()).toList();
        (twins.stream().anyMatch(twin -> twin.key.equals(key)) ? twins : List.of(this))
                .forEach(device -> device.xml.remove());
    }

    private static String identity(XmlElement xml) {
        if (xml.name().equals("hostdev")) {
            return HostDevice.addressIn(xml);
        }
        return IDENTITY.getOrDefault(xml.name(), List.of()).stream()
                .map(path -> new XmlPath(path).get(xml))
                .collect(Collectors.joining(" "));
    }
}
