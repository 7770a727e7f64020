package org.virtloom.model.domain;

import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Where a machine keeps its UEFI variables: in {@code <nvram>}, or since libvirt 12.1 in {@code <varstore>}. */
public final class UefiVariables {
    private UefiVariables() {}

    /** Whether a machine has UEFI variables, even if libvirt has not chosen their file yet. */
    public static boolean areKeptBy(XmlElement domain) {
        return DomainOutline.of(domain).uefi() || domain.child("os", "nvram").isPresent();
    }

    /** Empty when the document names no file. */
    public static String fileOf(XmlElement domain) {
        return Stream.of("os/nvram", "os/nvram/source/@file", "os/nvram/source/@dev", "os/varstore/@path")
                .map(place -> new XmlPath(place).get(domain).strip())
                .filter(path -> !path.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** Changes the file, if the XML names one. An empty path leaves the choice to libvirt. */
    public static void setFile(XmlElement domain, String path) {
        domain.child("os", "nvram").ifPresent(nvram -> {
            nvram.removeAttribute("type");
            nvram.setText(path);
            if (nvram.isEmpty()) {
                nvram.remove();
            }
        });
        domain.child("os", "varstore").ifPresent(store -> {
            store.removeAttribute("path");
            if (!path.isEmpty()) {
                store.setAttribute("path", path);
            }
        });
    }

    /** The path that libvirt would choose for a machine of this name, with the folder and format of {@code other}. */
    public static String fileBeside(String other, String machine) {
        String ending = other.endsWith(".json") ? ".json" : other.endsWith(".qcow2") ? "_VARS.qcow2" : "_VARS.fd";
        return HostPaths.folder(other) + "/" + machine + ending;
    }

    /**
     * A file beside the current one that no machine has yet, which libvirt fills from the template at the next start.
     * Empty when the document names no ordinary file.
     */
    public static Optional<String> newFile(XmlElement domain) {
        String tag = UUID.randomUUID().toString().substring(0, 8);
        return Optional.of(fileOf(domain))
                .filter(HostPaths::isFile)
                .filter(present -> !HostPaths.isSpecial(present))
                .map(present -> fileBeside(present, domain.childText("name").orElse("") + "-" + tag));
    }

    /** Sets the file, even if the XML did not name one before. */
    public static void moveOnTo(XmlElement domain, String path) {
        XmlElement os = domain.ensure("os");
        if (os.child("varstore").isEmpty()) {
            os.ensure(path.endsWith(".json") ? "varstore" : "nvram");
        }
        setFile(domain, path);
    }

    /** Whether libvirt might choose this file for a machine whose document names none. */
    public static boolean isDefaultFile(String path, String machine) {
        return HostPaths.fileName(path).startsWith(machine + "_VARS.")
                || path.endsWith("/varstore/" + machine + ".json");
    }

    /**
     * Fixes XML for libvirt before 9.2, which rejects a definition that both names its firmware and selects it
     * automatically.
     */
    public static Optional<String> withFixedFirmware(String xml) {
        XmlElement domain = XmlParser.parseTrusted(xml);
        XmlElement os = domain.ensure("os");
        if (os.attribute("firmware").isEmpty()
                || os.childText("loader").orElse("").isBlank()) {
            return Optional.empty();
        }
        os.removeAttribute("firmware");
        os.removeChildren("firmware");
        return Optional.of(domain.toXml());
    }
}
