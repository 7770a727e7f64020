package org.virtloom.model.backup;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * One push backup: its files, its checkpoint and the documents that ask for them.
 *
 * @param base where an incremental backup starts; empty for a full one
 */
public record BackupPlan(
        String machineName,
        LocalDateTime time,
        String folder,
        List<BackupDisk> disks,
        Optional<Checkpoint> base,
        boolean wantsCheckpoint) {
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT);
    private static final int LONGEST_STEM = 40;

    /** A folder on the host, in the form in which pools name theirs. */
    public static String parseFolder(String text) throws InputException {
        if (text.isBlank()) {
            throw new InputException(Text.of("common.required"));
        }
        return HostPaths.folder(MemoryFile.parseTarget(text.strip() + "/file").path());
    }

    /** The time names the backup, so it must not be that of another. */
    public static LocalDateTime freeTime(LocalDateTime now, List<Checkpoint> existing) {
        Set<String> taken = existing.stream().map(Checkpoint::name).collect(Collectors.toSet());
        LocalDateTime time = now;
        while (taken.contains(nameAt(time))) {
            time = time.plusSeconds(1);
        }
        return time;
    }

    /** Empty when none is wanted, or no chosen disk can hold one. */
    public Optional<String> checkpointName() {
        return Optional.of(nameAt(time))
                .filter(name -> wantsCheckpoint && disks.stream().anyMatch(BackupDisk::tracksChanges));
    }

    /** A disk that the base does not cover, such as a raw one, is copied in full. */
    public boolean isIncremental(BackupDisk disk) {
        return disk.tracksChanges()
                && base.filter(checkpoint -> checkpoint.canBase(disk.target())).isPresent();
    }

    /** Sorted by name, a disk's files stand together, in the order in which a restore needs them. */
    public String file(BackupDisk disk) {
        String stem = machineName
                .replaceAll("[^\\p{L}\\p{N}._-]+", "_")
                .replaceFirst("^[.-]", "_")
                .codePoints()
                .limit(LONGEST_STEM)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        return HostPaths.normal(folder + "/"
                + String.join(
                        "-", stem, disk.target(), STAMP.format(time), isIncremental(disk) ? "incremental" : "full")
                + ".qcow2");
    }

    public List<String> files() {
        return disks.stream().map(this::file).toList();
    }

    /** The files of earlier backups, without which this one cannot be restored. */
    public List<String> earlierFiles() {
        return toRecord().parts().stream()
                .map(BackupRecord.Part::path)
                .filter(path -> !files().contains(path))
                .toList();
    }

    public BackupRecord toRecord() {
        List<BackupRecord.Part> parts = new ArrayList<>();
        for (BackupDisk disk : disks) {
            base.flatMap(Checkpoint::backup)
                    .filter(earlier -> isIncremental(disk))
                    .ifPresent(earlier -> parts.addAll(earlier.chain(disk.target())));
            parts.add(new BackupRecord.Part(disk.target(), !isIncremental(disk), file(disk)));
        }
        return new BackupRecord(
                BackupRecord.State.UNCONFIRMED, base.map(Checkpoint::name).orElse(""), parts, false);
    }

    /** Disks that either document leaves out take no part. */
    public String backupXml() {
        XmlElement backup = XmlParser.newElement("domainbackup");
        backup.setAttribute("mode", "push");
        base.ifPresent(checkpoint -> backup.add("incremental").setText(checkpoint.name()));
        for (BackupDisk disk : disks) {
            XmlElement entry = backup.ensure("disks").add("disk");
            entry.setAttribute("name", disk.target());
            entry.setAttribute("backup", "yes");
            entry.setAttribute("type", "file");
            if (base.isPresent() && !isIncremental(disk)) {
                entry.setAttribute("backupmode", "full");
            }
            entry.add("target").setAttribute("file", file(disk));
            entry.add("driver").setAttribute("type", "qcow2");
        }
        return backup.toXml();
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

    public String virshCommand(LibvirtUri uri, Domain domain) {
        String begin = VirshCommand.on(uri, domain, List.of("backup-begin", "--backupxml", "/dev/stdin"));
        String backup = "\n" + backupXml() + "\nBACKUP";
        return checkpointXml()
                .map(xml -> begin + " --checkpointxml /dev/fd/3 <<'BACKUP' 3<<'CHECKPOINT'" + backup + "\n" + xml
                        + "\nCHECKPOINT")
                .orElse(begin + " <<'BACKUP'" + backup);
    }

    private static String nameAt(LocalDateTime time) {
        return "backup-" + STAMP.format(time);
    }
}
