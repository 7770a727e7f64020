package org.virtloom.model.backup;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.virtloom.model.device.Disks;

/**
 * One backup of a whole machine, as its manifest describes it. All its files are in one folder.
 *
 * @param host the name of the host on which the machine was
 * @param plan the id of the plan or command that made it; empty for one made by hand
 * @param checkpoint where the next incremental backup can start; empty if there is none
 */
public record Backup(
        BackupName name,
        UUID machine,
        String machineName,
        String host,
        String plan,
        Consistency consistency,
        String checkpoint,
        List<Disk> disks,
        List<Attachment> attachments) {
    /** The state in which the disks were copied. */
    public enum Consistency {
        SHUT_OFF,
        /** The guest's agent had frozen its file systems. */
        FROZEN,
        /** The disks are crash-consistent, as after a power failure. */
        CRASH
    }

    /** A file of the backup. {@code sha256} is empty where the file was too large to read over the link. */
    public record File(String name, long bytes, String sha256) {}

    /**
     * A disk's copy, which is always qcow2.
     *
     * @param source where the disk was, as {@link Disks#location} names it
     * @param format the format that the disk had
     * @param base the earlier file that this one builds on, and names as its backing file; empty for a full copy
     * @param stamp a fingerprint that changes whenever the disk of a shut-off machine changes; empty if not available
     */
    public record Disk(
            String target, String source, String format, long capacity, File file, String base, String stamp) {
        public boolean isFull() {
            return base.isEmpty();
        }
    }

    /** The kinds of file that a machine needs besides its disks. */
    public enum Role {
        DEFINITION,
        UEFI_VARIABLES,
        TPM_STATE
    }

    /** A small file, copied as it was. {@code source} is its path on the host; empty for the definition. */
    public record Attachment(Role role, String source, File file) {
        /** An attachment is held in memory, so neither a backup nor a restore accepts a larger one. */
        public static final int MOST_BYTES = 128 << 20;
    }

    public Instant time() {
        return name.time();
    }

    public boolean isFull() {
        return disks.stream().allMatch(Disk::isFull);
    }

    public Optional<Disk> disk(String target) {
        return disks.stream().filter(disk -> disk.target.equals(target)).findFirst();
    }

    public List<Attachment> attachments(Role role) {
        return attachments.stream()
                .filter(attachment -> attachment.role == role)
                .toList();
    }

    /** The files that this backup wrote, without the manifest. */
    public List<File> files() {
        return Stream.concat(
                        disks.stream().map(Disk::file), attachments.stream().map(Attachment::file))
                .toList();
    }

    public long bytes() {
        return files().stream().mapToLong(File::bytes).sum();
    }

    /** Returns a copy with the current lengths and checksums of its files. */
    public Backup withFiles(UnaryOperator<File> measured) {
        return new Backup(
                name,
                machine,
                machineName,
                host,
                plan,
                consistency,
                checkpoint,
                disks.stream()
                        .map(disk -> new Disk(
                                disk.target,
                                disk.source,
                                disk.format,
                                disk.capacity,
                                measured.apply(disk.file),
                                disk.base,
                                disk.stamp))
                        .toList(),
                attachments.stream()
                        .map(each -> new Attachment(each.role, each.source, measured.apply(each.file)))
                        .toList());
    }

    public Backup with(List<Attachment> added) {
        return new Backup(name, machine, machineName, host, plan, consistency, checkpoint, disks, added);
    }

    public Backup with(Consistency reached) {
        return new Backup(name, machine, machineName, host, plan, reached, checkpoint, disks, attachments);
    }
}
