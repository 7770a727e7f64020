package org.virtloom.model.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * A snapshot to take.
 *
 * @param overlays for the external kinds, every disk's new file by target; an empty one leaves the disk out
 * @param quiesce whether the agent freezes the file systems meanwhile
 * @param live whether the guest runs on while its memory is written
 */
public record NewSnapshot(
        String name,
        String description,
        SnapshotKind kind,
        Map<String, String> overlays,
        Optional<MemoryFile> memory,
        boolean quiesce,
        boolean live) {

    public static NewSnapshot internal(String name, String description) {
        return new NewSnapshot(name, description, SnapshotKind.INTERNAL, Map.of(), Optional.empty(), false, false);
    }

    /** The files that it makes. */
    public Set<String> files() {
        return Stream.concat(overlays.values().stream(), memory.map(MemoryFile::path).stream())
                .filter(file -> !file.isEmpty())
                .collect(Collectors.toSet());
    }

    public String toXml() {
        XmlElement xml = XmlParser.newElement("domainsnapshot");
        xml.add("name").setText(name);
        new XmlPath("description").set(xml, description);
        memory.ifPresent(file -> {
            xml.add("memory").setAttribute("snapshot", "external");
            xml.ensure("memory").setAttribute("file", file.path());
        });
        overlays.forEach((target, file) -> {
            XmlElement disk = xml.ensure("disks").add("disk");
            disk.setAttribute("name", target);
            disk.setAttribute("snapshot", file.isEmpty() ? "no" : "external");
            if (!file.isEmpty()) {
                disk.add("driver").setAttribute("type", "qcow2");
                disk.add("source").setAttribute("file", file);
            }
        });
        return xml.toXml();
    }

    public String command(LibvirtUri uri, Domain domain) {
        List<String> words = new ArrayList<>(List.of("snapshot-create-as", "--name", name));
        if (!description.isEmpty()) {
            words.addAll(List.of("--description", description));
        }
        memory.ifPresent(file -> words.addAll(List.of("--memspec", "snapshot=external," + fileOption(file.path()))));
        overlays.forEach((target, file) -> words.addAll(List.of(
                "--diskspec",
                target + (file.isEmpty() ? ",snapshot=no" : ",snapshot=external,driver=qcow2," + fileOption(file)))));
        Stream.of(
                        kind == SnapshotKind.DISK_ONLY ? "--disk-only" : "",
                        kind.isExternal() ? "--atomic" : "",
                        quiesce ? "--quiesce" : "",
                        live ? "--live" : "")
                .filter(option -> !option.isEmpty())
                .forEach(words::add);
        return VirshCommand.on(uri, domain, words);
    }

    private static String fileOption(String path) {
        return "file=" + path.replace(",", ",,");
    }
}
