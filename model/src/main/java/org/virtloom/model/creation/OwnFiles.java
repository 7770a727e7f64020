package org.virtloom.model.creation;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Gives a new machine its own files where it would otherwise share them with another machine. */
public final class OwnFiles {
    private static final int ID_LENGTH = 8;

    private OwnFiles() {}

    /**
     * An unused path beside {@code usual} for this machine's UEFI variables. The default path may be taken, because a
     * renamed machine keeps its old file and a deleted one may have left its file behind.
     */
    public static String freeVariables(String usual, String machine, StorageMap host) {
        return Stream.concat(
                        Stream.of(machine),
                        IntStream.iterate(2, number -> number + 1).mapToObj(number -> machine + "-" + number))
                .map(name -> UefiVariables.fileBeside(usual, name))
                .filter(path -> host.volume(path).isEmpty()
                        && host.uses().stream()
                                .noneMatch(use -> host.isSame(path, use.last())
                                        || HostPaths.fileName(use.last()).equals(HostPaths.fileName(path))))
                .findFirst()
                .orElseThrow();
    }

    /** Sets the UEFI variables file of a machine that uses libvirt's automatic firmware selection. */
    public static void nameVariables(XmlElement domain, String path) {
        if (path.endsWith(".json")) {
            new XmlPath("os/varstore/@path").set(domain, path);
        } else {
            new XmlPath("os/nvram").set(domain, path);
            new XmlPath("os/nvram/@format").set(domain, path.endsWith(".qcow2") ? "qcow2" : "");
        }
    }

    /** QEMU truncates a log at start, so the new names contain part of the UUID and cannot match an existing file. */
    public static void renameLogs(XmlElement domain, String oldName, String newName, UUID uuid) {
        for (XmlElement device : domain.ensure("devices").children()) {
            if (Set.of("serial", "parallel", "console", "channel").contains(device.name())) {
                boolean toFile = device.attribute("type").equals(Optional.of("file"));
                for (XmlPath place : (toFile ? Stream.of("log/@file", "source/@path") : Stream.of("log/@file"))
                        .map(XmlPath::new)
                        .toList()) {
                    String path = place.get(device);
                    if (HostPaths.isFile(path)) {
                        String file = HostPaths.fileName(path).replace(oldName, newName);
                        int dot = file.lastIndexOf('.') > 0 ? file.lastIndexOf('.') : file.length();
                        place.set(
                                device,
                                HostPaths.folder(path) + "/" + file.substring(0, dot) + "-"
                                        + uuid.toString().substring(0, ID_LENGTH) + file.substring(dot));
                    }
                }
            }
        }
    }
}
