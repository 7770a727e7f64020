package org.virtloom.model.backup;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * A backup that is about to be made: its files, its checkpoint, and the XML for libvirt.
 *
 * @param earlier the machine's existing backups in the folder
 * @param backup its manifest, so far without attachments, lengths and checksums
 * @param disks in the same order as in the manifest
 * @param since the checkpoint at which an incremental backup of a running machine starts; otherwise empty
 * @param whyFull empty for an incremental backup
 */
public record BackupPlan(
        BackupSet earlier, Backup backup, List<BackupDisk> disks, boolean running, String since, Text whyFull) {
    /** Parses a folder on the host, and normalizes it like the path of a pool. */
    public static String parseFolder(String text) throws InputException {
        if (text.isBlank()) {
            throw new InputException(Text.of("common.required"));
        }
        return HostPaths.folder(MemoryFile.parseTarget(text.strip() + "/file").path());
    }

    public String folder() {
        return earlier.folder();
    }

    /** The paths of the disks' copies. */
    public List<String> files() {
        return earlier.diskPaths(backup);
    }

    /** Empty if no disk supports checkpoints, or if the machine is shut off. */
    public Optional<String> checkpointName() {
        return Optional.of(backup.checkpoint()).filter(name -> !name.isEmpty());
    }

    /** An incremental image names its backing file with a relative path, so that the folder can be moved. */
    public String volumeXml(Backup.Disk disk) {
        return new NewImage(
                        new Disks.Image(path(disk), "qcow2"),
                        disk.capacity(),
                        Optional.of(new Disks.Image(disk.base(), "qcow2")).filter(base -> !disk.isFull()))
                .toVolumeXml();
    }

    public BackupRecord toRecord() {
        return new BackupRecord(
                BackupRecord.State.UNCONFIRMED,
                since,
                backup.disks().stream()
                        .flatMap(disk -> earlier.chain(disk).stream())
                        .map(disk -> new BackupRecord.Part(disk.target(), disk.isFull(), path(disk)))
                        .toList(),
                false);
    }

    /** The backup XML. libvirt skips the disks that it or the checkpoint XML does not list. */
    public String backupXml() {
        XmlElement document = XmlParser.newElement("domainbackup");
        document.setAttribute("mode", "push");
        new XmlPath("incremental").set(document, since);
        for (Backup.Disk disk : backup.disks()) {
            XmlElement entry = document.ensure("disks").add("disk");
            entry.setAttribute("name", disk.target());
            entry.setAttribute("backup", "yes");
            entry.setAttribute("type", "file");
            if (!since.isEmpty() && disk.isFull()) {
                entry.setAttribute("backupmode", "full");
            }
            entry.add("target").setAttribute("file", path(disk));
            entry.add("driver").setAttribute("type", "qcow2");
        }
        return document.toXml();
    }

    public Optional<String> checkpointXml() {
        return checkpointName().map(name -> {
            XmlElement checkpoint = XmlParser.newElement("domaincheckpoint");
            checkpoint.add("name").setText(name);
            checkpoint.add("description").setText(toRecord().description());
            for (BackupDisk disk : disks) {
                XmlElement entry = checkpoint.ensure("disks").add("disk");
                entry.setAttribute("name", disk.target());
                entry.setAttribute("checkpoint", disk.tracksChanges() ? "bitmap" : "no");
            }
            return checkpoint.toXml();
        });
    }

    /** The virsh command copies the disks of a running machine, but writes no manifest. */
    public String virshCommand(LibvirtUri uri, Domain domain) {
        String begin = VirshCommand.on(uri, domain, List.of("backup-begin", "--backupxml", "/dev/stdin"));
        String document = "\n" + backupXml() + "\nBACKUP";
        return checkpointXml()
                .map(xml -> begin + " --checkpointxml /dev/fd/3 <<'BACKUP' 3<<'CHECKPOINT'" + document + "\n" + xml
                        + "\nCHECKPOINT")
                .orElse(begin + " <<'BACKUP'" + document);
    }

    private String path(Backup.Disk disk) {
        return earlier.path(disk.file().name());
    }
}
