package org.virtloom.model.restore;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.ClonePlan;
import org.virtloom.model.creation.OwnFiles;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Turns a backup's definition, which is untrusted, into the definition of the restored machine. */
public final class RestoredDefinition {
    private final BackupSet set;
    private final Backup backup;
    private final XmlElement domain;
    private final List<RestorePlan.StateFile> state = new ArrayList<>();
    private final Set<String> own = new HashSet<>();
    private final Set<String> harmless = new HashSet<>();
    private final List<Finding> findings = new ArrayList<>();
    private final boolean tpmInOneFile;

    public RestoredDefinition(BackupSet set, Backup backup, byte[] definition) throws InputException {
        this.set = set;
        this.backup = backup;
        domain = XmlParser.parse(definition);
        // libvirt reads every such element but our checks read only the first, so duplicates are rejected.
        if (!domain.name().equals("domain")
                || domain.children("devices").size() > 1
                || domain.children("os").size() != 1) {
            throw new InputException(Text.of("restore.file.noDefinition"));
        }
        tpmInOneFile =
                new XmlPath("devices/tpm/backend/source/@type").get(domain).equals("file");
    }

    /** The document as it is so far. */
    public XmlElement domain() {
        return domain;
    }

    /** The files that its other disks and its CD drives name. */
    public Set<String> otherImages() {
        return otherDisks().stream()
                .map(Disks::location)
                .filter(DiskPlaces::isPlain)
                .collect(Collectors.toSet());
    }

    public void identify(String name, UUID uuid) {
        domain.removeChildren("name", "uuid");
        domain.add("name").setText(name);
        domain.add("uuid").setText(uuid.toString());
        // A new generation ID tells the guest that its clock and its data have gone back in time.
        domain.child("genid").ifPresent(id -> id.setText(""));
        TpmState.forgetPaths(domain);
        if (!uuid.equals(backup.machine())) {
            ClonePlan.giveOwnIdentity(domain, name, uuid.toString());
        }
    }

    public void point(RestoredDisk restored) {
        String target = restored.chain().target();
        XmlElement disk = BackingChain.diskElements(domain).stream()
                .filter(each -> targetOf(each).equals(target))
                .findFirst()
                // A disk that was only plugged into the running machine is not in the saved definition.
                .orElseGet(() -> domain.ensure("devices")
                        .addCopy(Disks.create(
                                "disk",
                                target.startsWith("vd") ? "virtio" : "scsi",
                                target,
                                Disks.Source.file(""),
                                "")));
        if (Disks.isEncrypted(disk)) {
            findings.add(Finding.of("not-encrypted", Verdict.WARNING, Text.of("restore.check.encrypted", target)));
        }
        disk.removeChildren("backingStore", "mirror", "encryption");
        Disks.Source.path(restored.path()).writeTo(disk);
        disk.ensure("driver").setAttribute("type", restored.format());
        disk.attribute("device").filter("lun"::equals).ifPresent(lun -> disk.setAttribute("device", "disk"));
        own.add(restored.path());
    }

    /** Keeps a disk that is not in the backup only if it exists and no second machine would write to it. */
    public void fitOtherDisks(StorageMap storage, List<Pool> pools, boolean isNew) {
        for (XmlElement disk : otherDisks()) {
            String image = Disks.location(disk);
            boolean missing = storage.lacks(image);
            boolean medium =
                    Set.of("cdrom", "floppy").contains(disk.attribute("device").orElse(""));
            if (medium && missing) {
                disk.removeChildren("backingStore");
                Disks.Source.file("").writeTo(disk);
                findings.add(Finding.of(
                        "medium-missing", Verdict.NOTE, Text.of("restore.check.medium", targetOf(disk), image)));
            } else if (missing || (isNew && Disks.isExclusive(disk))) {
                disk.remove();
                findings.add(Finding.of(
                        "disk-left-out", Verdict.WARNING, Text.of("restore.check.leftOut", targetOf(disk), image)));
            } else if (disk.attribute("device").equals(Optional.of("cdrom"))
                    && HostReferences.in(disk).size() == 1
                    && new XmlPath("driver/@type").get(disk).equals("raw")
                    && storage.volume(image)
                            .filter(volume -> volume.format().equals("iso")
                                    && pools.stream()
                                            .anyMatch(pool -> pool.name().equals(volume.pool())))
                            .isPresent()) {
                harmless.add(disk.toTidyXml());
            }
        }
    }

    /** The default path of the UEFI variables file in a folder. */
    public String usualVariables(String folder, String name) {
        String was = backup.attachments(Backup.Role.UEFI_VARIABLES).stream()
                .map(Backup.Attachment::source)
                .findFirst()
                .orElse(UefiVariables.fileOf(domain));
        return UefiVariables.fileBeside(folder + "/" + HostPaths.fileName(was), name);
    }

    /** Makes the machine keep its UEFI variables at this unused path. */
    public void placeVariables(String path) {
        XmlElement os = domain.ensure("os");
        os.children("nvram").stream().skip(1).forEach(XmlElement::remove);
        os.child("nvram").ifPresent(nvram -> nvram.removeChildren("source"));
        UefiVariables.moveOnTo(domain, path);
        if (path.endsWith(".qcow2")) {
            os.ensure("nvram").setAttribute("format", "qcow2");
        }
        own.add(path);
        backup.attachments(Backup.Role.UEFI_VARIABLES).stream()
                .findFirst()
                .ifPresentOrElse(
                        saved -> add(saved, path),
                        () -> findings.add(
                                Finding.of("fresh-nvram", Verdict.NOTE, Text.of("restore.check.noVariables"))));
    }

    /** {@code folder} is the host's TPM folder for the machine's UUID. Only the file names come from the backup. */
    public void placeTpm(String folder) throws InputException {
        List<Backup.Attachment> saved = backup.attachments(Backup.Role.TPM_STATE);
        if (saved.isEmpty()) {
            findings.add(Finding.of("tpm-not-saved", Verdict.WARNING, Text.of("restore.check.noTpm")));
        }
        for (Backup.Attachment file : saved) {
            String name = tpmInOneFile ? "state" : HostPaths.fileName(file.source());
            String path = folder + "/" + name;
            if (!name.matches("\\.?\\w[\\w.-]{0,99}") || !own.add(path)) {
                throw new InputException(Text.of("backups.manifest.wrong", "source"));
            }
            add(file, path);
            if (tpmInOneFile) {
                new XmlPath("devices/tpm/backend/source/@type").set(domain, "file");
                new XmlPath("devices/tpm/backend/source/@path").set(domain, path);
            }
        }
    }

    /**
     * Asks the user to confirm the other host resources that the definition uses, and gives its logs new files.
     *
     * @param present the definition of the machine that is replaced, whose devices need no consent again
     */
    public void confirmReferences(Optional<XmlElement> present, String name) {
        // Whole elements are compared, since a path that is harmless as a disc is not harmless as a log.
        present.ifPresent(old -> parts(old).forEach(part -> harmless.add(part.toTidyXml())));
        XmlElement rest = domain.copy();
        parts(rest).stream().filter(part -> harmless.contains(part.toTidyXml())).forEach(XmlElement::remove);
        List<String> unknown = HostReferences.in(rest).stream()
                .filter(place -> !own.contains(place))
                .toList();
        if (!unknown.isEmpty()) {
            findings.add(new Finding(
                    "host-resources",
                    Verdict.WARNING,
                    Text.of("restore.check.references", String.join(", ", unknown)),
                    Text.of("restore.check.referencesFix")));
        }
        String before = rest.toXml();
        OwnFiles.renameLogs(rest, backup.machineName(), name, UUID.randomUUID());
        if (!rest.toXml().equals(before)) {
            OwnFiles.renameLogs(domain, backup.machineName(), name, UUID.randomUUID());
        }
    }

    public List<RestorePlan.StateFile> state() {
        return List.copyOf(state);
    }

    public List<Finding> findings() {
        return findings;
    }

    List<XmlElement> otherDisks() {
        return BackingChain.diskElements(domain).stream()
                .filter(disk -> backup.disk(targetOf(disk)).isEmpty()
                        && !Disks.location(disk).isEmpty())
                .toList();
    }

    private void add(Backup.Attachment saved, String path) {
        state.add(new RestorePlan.StateFile(saved.role(), DiskChain.located(set, saved.file()), path));
    }

    private static List<XmlElement> parts(XmlElement domain) {
        return domain.children().stream()
                .flatMap(child ->
                        Set.of("os", "devices").contains(child.name()) ? child.children().stream() : Stream.of(child))
                .toList();
    }

    private static String targetOf(XmlElement disk) {
        return disk.childAttribute("target", "dev").orElse("");
    }
}
