package org.virtloom.model.domain;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Reads and sets Secure Boot. It needs both firmware that supports it and keys in the UEFI variables. */
public final class SecureBoot {
    private static final XmlPath CAPABLE = new XmlPath("os/firmware/feature[name=secure-boot]/@enabled");
    private static final XmlPath KEYS = new XmlPath("os/firmware/feature[name=enrolled-keys]/@enabled");
    // How distributions name the templates that have keys.
    private static final Pattern WITH_KEYS = Pattern.compile("[._-](ms|secboot|snakeoil|suse|opensuse)[._-]");

    private SecureBoot() {}

    /** Judges by the XML alone, which does not show keys that were enrolled or removed inside the guest. */
    public static boolean isOn(XmlElement domain) {
        if (!DomainOutline.of(domain).uefi() || CAPABLE.get(domain).equals("no")) {
            return false;
        }
        if (!KEYS.get(domain).isEmpty()) {
            return KEYS.get(domain).equals("yes");
        }
        String template = new XmlPath("os/nvram/@template").get(domain);
        if (!template.isEmpty()) {
            return WITH_KEYS.matcher(HostPaths.fileName(template)).find();
        }
        String secure = new XmlPath("os/loader/@secure").get(domain);
        if (!secure.isEmpty() || !new XmlPath("os/loader").get(domain).isBlank()) {
            return secure.equals("yes");
        }
        // By default libvirt selects the firmware with keys, which needs a q35 machine with SMM.
        return DomainOutline.of(domain).machineType().contains("q35")
                && !new XmlPath("features/smm/@state").get(domain).equals("off");
    }

    /** Whether the XML sets it explicitly. Otherwise the host decides at each start. */
    public static boolean isStated(XmlElement domain) {
        return !KEYS.get(domain).isEmpty()
                || !new XmlPath("os/loader").get(domain).isBlank();
    }

    /** Whether a machine type supports Secure Boot. On a PC it needs SMM, which only q35 has. */
    public static boolean isPossibleOn(String machineType) {
        return !machineType.equals("pc") && !machineType.startsWith("pc-i440fx");
    }

    /**
     * Requests UEFI with or without Secure Boot, and makes libvirt select the firmware again. The variables file keeps
     * its name. An existing file also keeps its keys, so a machine that has already run needs a new file.
     */
    public static void set(XmlElement domain, boolean on) {
        XmlElement os = domain.ensure("os");
        os.setAttribute("firmware", "efi");
        os.removeChildren("loader", "firmware");
        Stream.of("os/nvram/@template", "os/nvram/@templateFormat", "os/varstore/@template")
                .forEach(place -> new XmlPath(place).set(domain, ""));
        // Secure Boot is turned off by leaving out the keys, because some hosts have no firmware without Secure Boot.
        KEYS.set(domain, on ? "yes" : "no");
        if (on) {
            CAPABLE.set(domain, "yes");
            new XmlPath("features/smm[state=off]").set(domain, "");
        }
    }
}
