package org.virtloom.model.device;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.xml.XmlElement;

/** A device in the live and in the persistent configuration. It exists in at least one of them. */
public record DevicePair(String key, Optional<Device> live, Optional<Device> saved, Pending pending) {
    /** How the device changes at the next start. */
    public enum Pending {
        NOTHING,
        ADDED,
        REMOVED,
        CHANGED
    }

    // libvirt fills these in at start if they are not set, so only an explicit value can be compared.
    private static final Set<Setting> FILLED_AT_START = Set.of(
            DeviceSetting.BACKEND_PATH,
            DeviceSetting.LISTEN_ADDRESS,
            DeviceSetting.BRIDGE,
            DeviceSetting.PORT_GROUP,
            DeviceSetting.CONTROLLER_MODEL);

    public static List<DevicePair> of(Optional<XmlElement> running, Optional<XmlElement> stored) {
        Map<String, Device> live = byKey(running);
        Map<String, Device> saved = byKey(stored);
        // libvirt adds the host's root file system to a running container that has no root of its own.
        live.values()
                .removeIf(device -> !saved.containsKey(device.key())
                        && device.get("source/@dir").equals("/")
                        && device.get("target/@dir").equals("/"));
        boolean comparable = running.isPresent() && stored.isPresent();
        return Stream.concat(live.keySet().stream(), saved.keySet().stream())
                .distinct()
                .map(key -> {
                    Device now = live.get(key);
                    Device next = saved.get(key);
                    return new DevicePair(
                            key,
                            Optional.ofNullable(now),
                            Optional.ofNullable(next),
                            comparable ? pending(now, next) : Pending.NOTHING);
                })
                .toList();
    }

    /** The live device if there is one, or else the persistent one. */
    public Device shown() {
        return live.or(() -> saved).orElseThrow();
    }

    private static Pending pending(@Nullable Device live, @Nullable Device saved) {
        if (live == null || saved == null) {
            return live == null ? Pending.ADDED : Pending.REMOVED;
        }
        DeviceKind kind = saved.kind();
        // In the live XML, an interface on a network has the type of that network, such as bridge.
        boolean resolved = kind == DeviceKind.INTERFACE
                && saved.get("@type").equals("network")
                && live.get("source/@network").equals(saved.get("source/@network"));
        boolean differs = Stream.of(
                        kind.settings(),
                        kind.limits(),
                        kind == DeviceKind.DISK ? List.<Setting>of(DeviceSetting.MEDIUM) : List.<Setting>of())
                .flatMap(List::stream)
                .filter(setting -> !(resolved
                        && setting != DeviceSetting.PORT_GROUP
                        && (setting == DeviceSetting.NIC_TYPE
                                || setting.condition().isPresent())))
                .filter(setting -> !(FILLED_AT_START.contains(setting)
                        && setting.read(saved.xml()).isEmpty()))
                // An empty drive has no format, and a volume's may come from its pool.
                .filter(setting -> setting != DeviceSetting.DISK_FORMAT
                        || !(setting.read(live.xml()).isEmpty()
                                || setting.read(saved.xml()).isEmpty()
                                || saved.hasMedia()))
                .anyMatch(setting -> !setting.read(live.xml()).equals(setting.read(saved.xml())));
        return differs || !forwards(live).equals(forwards(saved)) ? Pending.CHANGED : Pending.NOTHING;
    }

    private static List<String> forwards(Device nic) {
        return nic.xml().children("portForward").stream()
                .map(XmlElement::toTidyXml)
                .toList();
    }

    private static Map<String, Device> byKey(Optional<XmlElement> domain) {
        Map<String, Device> devices = new LinkedHashMap<>();
        domain.map(Device::allOf).orElse(List.of()).forEach(device -> devices.put(device.key(), device));
        return devices;
    }
}
