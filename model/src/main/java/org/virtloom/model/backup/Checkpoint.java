package org.virtloom.model.backup;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/**
 * A libvirt checkpoint: QEMU tracks the changes on some disks from this moment on. Missing values are empty strings.
 *
 * @param backup empty for a checkpoint that another program made
 */
public record Checkpoint(
        String name,
        String parent,
        long createdMillis,
        List<String> disks,
        String description,
        Optional<BackupRecord> backup) {
    /** The options for deleting a checkpoint. */
    public record Removal(boolean children, boolean metadataOnly) {}

    public static Checkpoint of(XmlElement xml) {
        String description = xml.childText("description").orElse("");
        return new Checkpoint(
                xml.childText("name").orElse(""),
                xml.childText("parent", "name").orElse(""),
                xml.childText("creationTime").flatMap(XmlNumbers::whole).orElse(0L) * 1000,
                xml.child("disks").stream()
                        .flatMap(disks -> disks.children("disk").stream())
                        .filter(disk -> !disk.attribute("checkpoint").equals(Optional.of("no")))
                        .flatMap(disk -> disk.attribute("name").stream())
                        .toList(),
                description,
                BackupRecord.parse(description));
    }

    public boolean is(BackupRecord.State state) {
        return backup.filter(known -> known.state() == state).isPresent();
    }

    public boolean precedesRevert() {
        return backup.filter(BackupRecord::reverted).isPresent();
    }

    /** Whether an incremental backup of a disk may start here. It may not if our backup is not known to be complete. */
    public boolean canBase(String disk) {
        return disks.contains(disk) && !precedesRevert() && (backup.isEmpty() || is(BackupRecord.State.COMPLETE));
    }

    /** {@code all} has parents before their children. */
    public List<Checkpoint> descendants(List<Checkpoint> all) {
        Set<String> family = new HashSet<>(Set.of(name));
        List<Checkpoint> found = new ArrayList<>();
        for (Checkpoint other : all) {
            if (family.contains(other.parent) && family.add(other.name)) {
                found.add(other);
            }
        }
        return found;
    }

    public String deleteCommand(LibvirtUri uri, Domain domain, Removal removal) {
        List<String> words = new ArrayList<>(List.of("checkpoint-delete", "--checkpointname", name));
        if (removal.children) {
            words.add("--children");
        }
        if (removal.metadataOnly) {
            words.add("--metadata");
        }
        return VirshCommand.on(uri, domain, words);
    }

    public String confirmCommand(LibvirtUri uri, Domain domain) {
        return VirshCommand.on(uri, domain, List.of("checkpoint-dumpxml", "--checkpointname", name, "--security-info"))
                + " | sed 's/>Virtloom backup: unconfirmed$/>Virtloom backup: complete/' | "
                + VirshCommand.on(uri, domain, List.of("checkpoint-create", "--xmlfile", "/dev/stdin", "--redefine"));
    }
}
