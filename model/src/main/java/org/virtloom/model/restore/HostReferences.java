package org.virtloom.model.restore;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.xml.XmlElement;

/** Finds all host resources that a definition uses: files, devices, sockets, servers, secrets and QEMU options. */
public final class HostReferences {
    private static final Set<String> ONLY_WORDS =
            Set.of("name", "title", "description", "metadata", "cmdline", "entry", "product", "vendor", "partition");
    private static final Set<String> PLACE_ATTRIBUTES =
            Set.of("file", "dir", "path", "socket", "volume", "service", "secret", "evdev");
    private static final Set<String> PLACE_ELEMENTS = Set.of(
            "kernel", "initrd", "dtb", "shim", "loader", "nvram", "emulator", "path", "table", "bootloader", "init");
    private static final Set<String> HARMLESS = Set.of("/dev/urandom", "/dev/random");

    private HostReferences() {}

    /** Each once, in the order of the document. */
    public static List<String> in(XmlElement domain) {
        Set<String> found = new LinkedHashSet<>();
        domain.children().forEach(child -> collect(child, found));
        found.removeAll(HARMLESS);
        return found.stream()
                .map(text -> text.replaceAll("[\\s\\p{Cntrl}]+", " ").strip())
                .toList();
    }

    /** Whether an element belongs to an XML extension, such as QEMU's command line. */
    static boolean isForeign(XmlElement element) {
        return element.name().contains(":") || element.attributes().containsKey("xmlns");
    }

    private static void collect(XmlElement element, Set<String> found) {
        String name = element.name();
        if (isForeign(element) || isHostDevice(element) || (name.equals("seclabel") && !isUsualLabel(element))) {
            found.add(element.toXml());
            return;
        }
        if (name.equals("metadata")
                || (ONLY_WORDS.contains(name)
                        && element.children().isEmpty()
                        && element.attribute("file").isEmpty())) {
            return;
        }
        element.attributes().forEach((key, value) -> {
            boolean place = PLACE_ATTRIBUTES.contains(key)
                    || value.contains("/")
                    || (name.equals("source") && key.equals("dev"));
            if (place
                    && !key.equals("passwd")
                    && !key.startsWith("xmlns")
                    && !(key.equals("template") && isFirmware(value))) {
                found.add(value);
            }
        });
        String text = element.children().isEmpty() || PLACE_ELEMENTS.contains(name)
                ? element.text().strip()
                : "";
        boolean firmware =
                name.equals("loader") && element.attribute("readonly").equals(Optional.of("yes")) && isFirmware(text);
        if (!text.isEmpty() && !firmware && (PLACE_ELEMENTS.contains(name) || text.contains("/"))) {
            found.add(text);
        }
        element.children().forEach(child -> collect(child, found));
    }

    private static boolean isHostDevice(XmlElement element) {
        return Set.of("hostdev", "smartcard").contains(element.name())
                || (element.name().equals("interface")
                        && element.attribute("type").equals(Optional.of("hostdev")))
                || (element.name().equals("source")
                        && element.attribute("protocol").isPresent())
                || (element.name().equals("backend")
                        && element.attribute("type").equals(Optional.of("passthrough")));
    }

    private static boolean isUsualLabel(XmlElement label) {
        return label.attribute("type").equals(Optional.of("dynamic"))
                && label.children().isEmpty();
    }

    // Only the system's packages put files there.
    private static boolean isFirmware(String path) {
        return path.startsWith("/usr/share/") && DiskPlaces.isPlain(path);
    }
}
