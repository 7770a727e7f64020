package org.virtloom.model.edit;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.boot.BootOrder;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.SecureBoot;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** The changes in a machine's persistent configuration that take effect only after shutdown and start. */
public final class PendingChanges {
    private static final long MEBIBYTE = 1L << 20;
    // Names and descriptions need no shutdown, and the current memory changes with the balloon.
    private static final Set<DomainSetting> IGNORED = EnumSet.of(
            DomainSetting.NAME,
            DomainSetting.TITLE,
            DomainSetting.DESCRIPTION,
            DomainSetting.MEMORY,
            DomainSetting.BALLOON);

    private PendingChanges() {}

    /** The names of the settings and devices that differ. */
    public static List<Text> between(XmlElement live, XmlElement saved) {
        List<Text> names = new ArrayList<>();
        Stream.of(DomainSetting.values())
                .filter(setting -> !IGNORED.contains(setting) && differs(setting, live, saved))
                .map(PendingChanges::name)
                .forEach(names::add);
        if (!BootOrder.read(live).equals(BootOrder.read(saved))) {
            names.add(Text.of("overview.bootOrder"));
        }
        DevicePair.of(Optional.of(live), Optional.of(saved)).stream()
                .filter(device -> device.pending() != DevicePair.Pending.NOTHING)
                .forEach(device -> names.add(Text.verbatim(device.shown().title())));
        return names.stream().distinct().toList();
    }

    private static boolean differs(DomainSetting setting, XmlElement live, XmlElement saved) {
        if (setting == DomainSetting.MAXIMUM_MEMORY) {
            // libvirt rounds it up at the start.
            return Math.abs(DomainOutline.of(live).maximumMemoryBytes()
                            - DomainOutline.of(saved).maximumMemoryBytes())
                    >= MEBIBYTE;
        }
        if (setting == DomainSetting.SECURE_BOOT && !SecureBoot.isStated(saved)) {
            return false;
        }
        // libvirt expands other CPU modes at start, but never to host-passthrough, so that one can be compared.
        boolean comparable = !setting.isExpandedAtStart(saved)
                || DomainSetting.CPU_MODE.read(live).equals("host-passthrough");
        return comparable && !setting.read(live).equals(setting.read(saved));
    }

    private static Text name(DomainSetting setting) {
        return switch (setting) {
            case MAXIMUM_MEMORY -> Text.of("overview.memory");
            case VCPUS, MAXIMUM_VCPUS, SOCKETS, CORES, THREADS, CPU_MODE, CPU_MODEL -> Text.of("overview.cpu");
            default -> setting.label();
        };
    }
}
