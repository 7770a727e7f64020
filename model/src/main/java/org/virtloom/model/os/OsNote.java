package org.virtloom.model.os;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.xml.XmlElement;

/** The guest OS of a machine, as Virtloom, virt-manager and Cockpit record it in the machine's metadata. */
public final class OsNote {
    private static final String NAMESPACE = "http://libosinfo.org/xmlns/libvirt/domain/1.0";
    private static final Pattern ID = Pattern.compile("https?://[^/]+/(?:[^/]+/)*?([^/]+)/([^/]+)");
    private static final Map<String, String> NAMES = Map.of(
            "win",
            "Windows",
            "rhel",
            "RHEL",
            "sles",
            "SLES",
            "opensuse",
            "openSUSE",
            "freebsd",
            "FreeBSD",
            "openbsd",
            "OpenBSD",
            "netbsd",
            "NetBSD",
            "centos",
            "CentOS",
            "almalinux",
            "AlmaLinux",
            "archlinux",
            "Arch Linux");

    private OsNote() {}

    /** The OS name, such as "Debian 13". It is derived from the id, which avoids reading all of osinfo-db. */
    public static Optional<String> nameIn(XmlElement domain) {
        return domain.child("metadata").stream()
                .flatMap(metadata -> metadata.children(NAMESPACE, "libosinfo").stream())
                .flatMap(note -> note.children(NAMESPACE, "os").stream())
                .flatMap(os -> os.attribute("id").stream())
                .map(ID::matcher)
                .filter(Matcher::matches)
                .map(id -> name(id.group(1), id.group(2)))
                .findFirst();
    }

    private static String name(String family, String version) {
        if (family.equals("win") && version.startsWith("2k")) {
            return "Windows Server "
                    + version.replaceFirst("2k(?=\\d\\d)", "20")
                            .replace("2k", "200")
                            .replaceFirst("^200$", "2000")
                            .replace("r2", " R2");
        }
        String name = NAMES.getOrDefault(family, family.substring(0, 1).toUpperCase(Locale.ROOT) + family.substring(1));
        return version.equals("unknown") || version.equals("rolling")
                ? name
                : name + " " + version.replace("-unknown", "");
    }

    /** Without OS metadata, Hyper-V features or a clock in local time indicate Windows, since no other OS uses them. */
    public static boolean isWindows(XmlElement domain) {
        return nameIn(domain)
                .map(name -> name.startsWith("Win"))
                .orElseGet(() -> domain.child("features", "hyperv").isPresent()
                        || domain.childAttribute("clock", "offset").equals(Optional.of("localtime")));
    }
}
