package org.virtloom.model.backup;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads and writes a manifest. The file is untrusted, so it may name only files of its own folder and machine. */
public final class ManifestXml {
    public static final int MOST_BYTES = 1 << 20;

    private static final String ROOT = "virtloom-backup";
    private static final String VERSION = "1";

    private ManifestXml() {}

    public static byte[] write(Backup manifest) {
        XmlElement root = XmlParser.newElement(ROOT);
        root.setAttribute("version", VERSION);
        set(
                root.add("machine"),
                "uuid",
                manifest.machine().toString(),
                "name",
                manifest.machineName(),
                "host",
                manifest.host());
        set(
                root.add("backup"),
                "time",
                manifest.time().toString(),
                "consistency",
                Words.of(manifest.consistency()),
                "plan",
                manifest.plan(),
                "checkpoint",
                manifest.checkpoint());
        for (Backup.Disk disk : manifest.disks()) {
            set(
                    add(root, "disk", disk.file()),
                    "target",
                    disk.target(),
                    "source",
                    disk.source(),
                    "format",
                    disk.format(),
                    "capacity",
                    Long.toString(disk.capacity()),
                    "base",
                    disk.base(),
                    "stamp",
                    disk.stamp());
        }
        manifest.attachments()
                .forEach(each -> set(
                        add(root, "attachment", each.file()), "role", Words.of(each.role()), "source", each.source()));
        return root.toTidyXml().getBytes(StandardCharsets.UTF_8);
    }

    /** {@code name} is that of the manifest's own file. */
    public static Backup read(BackupName name, byte[] content) throws InputException {
        XmlElement root = XmlParser.parse(content);
        require(root.name().equals(ROOT), ROOT);
        if (!get(root, "version").equals(VERSION)) {
            throw new InputException(Text.of("backups.manifest.newer", get(root, "version")));
        }
        XmlElement machine = root.ensure("machine");
        XmlElement backup = root.ensure("backup");
        require(get(machine, "uuid").matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"), "uuid");
        UUID uuid = UUID.fromString(get(machine, "uuid"));
        require(name.isOf(uuid), "uuid");
        require(get(machine, "name").matches("[^/\\p{Cntrl}]+"), "name");
        List<Backup.Disk> disks = new ArrayList<>();
        for (XmlElement disk : root.children("disk")) {
            disks.add(disk(name, disk));
        }
        List<Backup.Attachment> attachments = new ArrayList<>();
        for (XmlElement each : root.children("attachment")) {
            attachments.add(new Backup.Attachment(
                    constant(each, "role", Backup.Role.class), get(each, "source"), file(name, each)));
        }
        Backup manifest = new Backup(
                name,
                uuid,
                get(machine, "name"),
                get(machine, "host"),
                get(backup, "plan"),
                constant(backup, "consistency", Backup.Consistency.class),
                get(backup, "checkpoint"),
                List.copyOf(disks),
                List.copyOf(attachments));
        require(disks.stream().map(Backup.Disk::target).distinct().count() == disks.size(), "target");
        require(manifest.attachments(Backup.Role.DEFINITION).size() == 1, "attachment");
        return manifest;
    }

    // A base must be older, so that a chain cannot contain a loop.
    private static Backup.Disk disk(BackupName name, XmlElement disk) throws InputException {
        String base = get(disk, "base");
        require(
                base.isEmpty()
                        || BackupName.ofFile(base)
                                .filter(earlier -> earlier.machineKey().equals(name.machineKey())
                                        && earlier.time().isBefore(name.time()))
                                .isPresent(),
                "base");
        require(get(disk, "target").matches("\\w{1,40}"), "target");
        require(get(disk, "format").matches("\\w{1,20}"), "format");
        return new Backup.Disk(
                get(disk, "target"),
                get(disk, "source"),
                get(disk, "format"),
                number(disk, "capacity"),
                file(name, disk),
                base,
                get(disk, "stamp"));
    }

    private static Backup.File file(BackupName name, XmlElement element) throws InputException {
        require(name.owns(get(element, "file")), "file");
        require(get(element, "sha256").matches("|[0-9a-f]{64}"), "sha256");
        return new Backup.File(get(element, "file"), number(element, "bytes"), get(element, "sha256"));
    }

    private static long number(XmlElement element, String attribute) throws InputException {
        require(get(element, attribute).matches("\\d{1,18}"), attribute);
        return Long.parseLong(get(element, attribute));
    }

    private static <E extends Enum<E>> E constant(XmlElement element, String attribute, Class<E> type)
            throws InputException {
        return Words.constant(type, get(element, attribute))
                .orElseThrow(() -> new InputException(Text.of("backups.manifest.wrong", attribute)));
    }

    private static void require(boolean fine, String what) throws InputException {
        if (!fine) {
            throw new InputException(Text.of("backups.manifest.wrong", what));
        }
    }

    private static String get(XmlElement element, String attribute) {
        return element.attribute(attribute).orElse("");
    }

    private static XmlElement add(XmlElement root, String name, Backup.File file) {
        return set(root.add(name), "file", file.name(), "bytes", Long.toString(file.bytes()), "sha256", file.sha256());
    }

    private static XmlElement set(XmlElement element, String... namesAndValues) {
        for (int index = 0; index < namesAndValues.length; index += 2) {
            if (!namesAndValues[index + 1].isEmpty()) {
                element.setAttribute(namesAndValues[index], namesAndValues[index + 1]);
            }
        }
        return element;
    }
}
