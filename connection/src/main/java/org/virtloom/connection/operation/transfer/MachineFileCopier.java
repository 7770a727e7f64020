package org.virtloom.connection.operation.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.media.Qcow2Backing;
import org.virtloom.model.media.Qcow2DataFile;
import org.virtloom.model.migration.FileCopy;
import org.virtloom.model.migration.MachineFile;
import org.virtloom.model.migration.Relocation;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/**
 * The step that copies the files of a machine that is shut off, byte for byte, and reads each copy back. Only the name
 * of a backing file is changed, where that file moves too. The copies are deleted again if the operation fails.
 */
public record MachineFileCopier(Steps steps, Host source, Host destination, Relocation relocation) {
    private static final byte[] VMDK_WITH_DATA = "KDMV".getBytes(UTF_8);

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Work(FileCopy copy, VolumeRef original, long length, byte[] head) {}

    public void copyAll() {
        try (HostFiles from = new HostFiles(steps, source);
                HostFiles to = new HostFiles(steps, destination)) {
            List<Work> all =
                    relocation.copies().stream().map(copy -> read(from, copy)).toList();
            // Create all files first, so that a name that is taken is found before any copying.
            List<VolumeRef> made = all.stream().map(work -> create(to, work)).toList();
            // Copying and reading back each count as half of a file's length.
            long total = all.stream().mapToLong(Work::length).sum();
            Transfer transfer = new Transfer(steps);
            long done = 0;
            for (int index = 0; index < all.size(); index++) {
                Work work = all.get(index);
                long before = done;
                String path = work.copy.file().path();
                VolumeRelay relay = new VolumeRelay(
                        steps,
                        transfer,
                        new VolumeRelay.End(from.driver(), work.original, HostPaths.isFile(path)),
                        new VolumeRelay.End(to.driver(), made.get(index), HostPaths.isFile(work.copy.target())),
                        work.length);
                if (work.length > 0) {
                    steps.job().setNote(Text.of("migration.copying", HostPaths.fileName(path)));
                    relay.copy(work.head, bytes -> transfer.report(before + bytes / 2, total));
                    steps.job().setNote(Text.of("migration.verifying", HostPaths.fileName(path)));
                    if (!relay.verify(bytes -> transfer.report(before + (work.length + bytes) / 2, total))) {
                        throw new ExplainedException(Text.of("migration.copyDiffers", work.copy.target()), "");
                    }
                }
                done += work.length;
            }
            to.refreshAll();
        }
    }

    private Work read(HostFiles from, FileCopy copy) {
        String path = copy.file().path();
        VolumeRef original = from.find(path).orElseThrow(() -> refusal(path, Text.of("blocks.delete.gone")));
        ImageBytes bytes = from.bytes(path).orElseThrow();
        try {
            return new Work(
                    copy,
                    original,
                    bytes.length(),
                    Set.of("", "raw").contains(copy.file().format())
                            ? new byte[0]
                            : headOfCopy(copy, bytes.read(0, Qcow2Backing.HEADER_LENGTH)));
        } catch (IOException e) {
            throw Transfer.explain(path, e);
        }
    }

    private byte[] headOfCopy(FileCopy copy, byte[] head) {
        String path = copy.file().path();
        boolean onlyDescribes = copy.file().format().equals("vmdk")
                && !Arrays.equals(Arrays.copyOf(head, VMDK_WITH_DATA.length), VMDK_WITH_DATA);
        if (onlyDescribes || Qcow2DataFile.nameIn(head).isPresent()) {
            throw refusal(path, Text.of("migration.file.dataElsewhere"));
        }
        String below = relocation.source().volume(path).map(Volume::backing).orElse("");
        Optional<Qcow2Backing> backing = Qcow2Backing.in(head);
        if (below.isEmpty()) {
            return head;
        }
        if (backing.isEmpty()) {
            throw refusal(path, Text.of("migration.file.otherOverlay"));
        }
        if (backing.get().format().equals("raw")
                && relocation.copies().stream()
                        .map(FileCopy::file)
                        .anyMatch(file ->
                                file.path().equals(below) && !file.format().equals("raw"))) {
            throw refusal(below, Text.of("migration.file.formatInDoubt"));
        }
        String wanted = relocation.pathOf(below);
        return wanted.contains("://") || backing.get().pathFrom(copy.target()).equals(wanted)
                ? head
                : backing.get().withName(wanted).orElseThrow(() -> refusal(path, Text.of("migration.file.noRoom")));
    }

    private VolumeRef create(HostFiles to, Work work) {
        String target = work.copy.target();
        if (!HostPaths.isFile(target)) {
            return to.create(target, new NewVolume("", HostPaths.fileName(target), work.length, "").toXml());
        }
        // A TPM's folder is named after the UUID, so older state there has to be moved aside.
        if (work.copy.file().kind() == MachineFile.Kind.TPM_STATE
                && to.find(target).isPresent()) {
            byte[] older = to.read(target);
            to.write(target + "." + steps.scheduler().now().getEpochSecond() + ".old", older);
            to.deleteUndoably(target, older);
        }
        return to.createEmpty(target);
    }

    private static ExplainedException refusal(String path, Text why) {
        return new ExplainedException(UserFiles.about(path, why), "");
    }
}
