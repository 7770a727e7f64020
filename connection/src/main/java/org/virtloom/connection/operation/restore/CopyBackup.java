package org.virtloom.connection.operation.restore;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.backup.BackupPools;
import org.virtloom.connection.operation.transfer.HostFiles;
import org.virtloom.connection.operation.transfer.Transfer;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.ManifestXml;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/**
 * Copies a backup and those that it builds on, oldest first. Each gets its manifest when its files have arrived and
 * match their checksums. Run again, it continues where it stopped.
 *
 * @param destination the host that gets the copy; empty for this computer
 */
public record CopyBackup(Host source, BackupSet set, Backup backup, Optional<Host> destination, String folder)
        implements Operation<List<Backup>, Done> {
    @Override
    public Host host() {
        return destination.orElse(source);
    }

    @Override
    public Job.Description description() {
        return Job.Description.of(
                Text.of("restore.copy.job", backup.machineName(), new DateAndTime(backup.time()), folder), "");
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    /** The plan has the backups that the folder lacks. */
    @Override
    public Checked<List<Backup>> inspect(Steps steps) {
        BackupSet there = destination.isEmpty()
                ? LocalBackups.read(Path.of(folder))
                : new BackupFolders(steps.driver())
                        .read(folder, Optional.of(backup.machine()))
                        .join();
        steps.require(
                !destination.equals(Optional.of(source)) || !there.folder().equals(set.folder()),
                "same-folder",
                Text.of("restore.copy.sameFolder"));
        List<Backup> lacking = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        try (BackupReader files = new BackupReader(steps, Optional.of(source))) {
            for (Backup each : withChain()) {
                Optional<Backup> copy = there.backups().stream()
                        .filter(other -> other.name().equals(each.name()))
                        .findFirst();
                if (copy.isPresent()
                        ? !isWholeCopy(copy.get(), each, there)
                        : Stream.of(BackupName.MANIFEST, BackupName.PENDING)
                                .map(each.name()::file)
                                .anyMatch(there.files()::contains)) {
                    findings.add(new Finding(
                            "copy-differs",
                            Verdict.BLOCKER,
                            Text.of("restore.copy.differs", each.name()),
                            Text.of("restore.copy.differsFix")));
                } else if (copy.isEmpty()) {
                    lacking.add(each);
                    findings.addAll(files.damage(StoredBackup.on(source, set, each), BackupReader.Depth.HEADERS));
                }
            }
        }
        long needed = lacking.stream()
                .flatMap(each -> each.files().stream())
                .mapToLong(Backup.File::bytes)
                .sum();
        long free = freeBytes(steps);
        if (free > 0 && free < needed) {
            findings.add(Finding.of(
                    "space-short",
                    Verdict.WARNING,
                    Text.of("restore.check.room", new Size(needed), folder, new Size(free))));
        }
        return Checked.of(lacking, findings.stream().distinct().toList());
    }

    @Override
    public Outcome<Done> perform(Steps steps, List<Backup> lacking) {
        steps.offerCancel("cancel-copy");
        steps.job().setQuitWarning(Text.of("restore.copy.quit"));
        try (CopyTarget target = destination.isEmpty()
                        ? new LocalCopy(steps, Path.of(folder))
                        : new HostCopy(
                                steps,
                                new HostFiles(steps),
                                BackupPools.ensure(steps, folder).path(),
                                new LinkedHashSet<>());
                BackupReader files = new BackupReader(steps, Optional.of(source))) {
            for (Backup each : lacking) {
                Map<Backup.File, Backup.File> arrived = new HashMap<>();
                for (Backup.File file : each.files()) {
                    arrived.put(
                            file,
                            new Backup.File(
                                    file.name(),
                                    file.bytes(),
                                    copy(steps, files.bytes(set.path(file.name())), file, target)));
                }
                target.writeManifest(
                        each.name().file(BackupName.MANIFEST),
                        ManifestXml.write(each.withFiles(file -> requireNonNull(arrived.get(file)))));
            }
        } catch (IOException e) {
            throw Transfer.explain(folder, e);
        }
        return Outcome.succeeded(
                lacking.isEmpty()
                        ? Text.of("restore.copy.there", folder)
                        : Text.of("restore.copy.done", lacking.size()),
                Done.DONE);
    }

    /** Copies one file, and returns its checksum. */
    private static String copy(Steps steps, ImageBytes from, Backup.File file, CopyTarget target) throws IOException {
        steps.begin(Text.of("restore.step.copying", file.name()));
        Optional<ImageBytes> begun = target.begun(file.name());
        long offset = begun.map(ImageBytes::length).orElse(0L);
        MessageDigest digest = BackupReader.sha256();
        boolean fits = offset <= file.bytes();
        if (fits && begun.isPresent()) {
            BackupReader.digest(steps, begun.get(), offset, digest);
            // Without a recorded checksum, the partial copy can only be compared with the original.
            fits = !file.sha256().isEmpty() || endsAlike(begun.get(), from);
        }
        if (fits) {
            target.append(
                    file.name(), new DigestInputStream(BackupReader.from(from, offset), digest), offset, file.bytes());
            byte[] computed = digest.digest();
            if (BackupReader.matches(file, computed)) {
                target.finish(file.name());
                return HexFormat.of().formatHex(computed);
            }
        }
        target.discard(file.name());
        if (offset == 0) {
            throw new ExplainedException(
                    Text.of("restore.file.damaged", file.name(), Text.of("restore.file.checksum")), "");
        }
        return copy(steps, from, file, target);
    }

    // Compare the end, since that is the part that a crash or a full disk damages.
    private static boolean endsAlike(ImageBytes begun, ImageBytes original) throws IOException {
        byte[] end = begun.tail(BackupReader.PIECE);
        return Arrays.equals(end, original.read(begun.length() - end.length, end.length));
    }

    // An earlier backup is copied with all its disks, so it may need further backups that this one does not.
    private List<Backup> withChain() {
        Set<Backup> all = new HashSet<>();
        Deque<Backup> open = new ArrayDeque<>(List.of(backup));
        while (!open.isEmpty()) {
            Backup next = open.remove();
            if (all.add(next)) {
                open.addAll(set.neededBy(next));
            }
        }
        return all.stream().sorted(Comparator.comparing(Backup::time)).toList();
    }

    private static boolean isWholeCopy(Backup copy, Backup original, BackupSet there) {
        UnaryOperator<Backup.File> unsummed = file -> new Backup.File(file.name(), file.bytes(), "");
        return copy.withFiles(unsummed).equals(original.withFiles(unsummed))
                && copy.files().stream().map(Backup.File::name).allMatch(there.files()::contains);
    }

    /** The free space at the destination; 0 if it is not known. */
    private long freeBytes(Steps steps) {
        if (destination.isPresent()) {
            return BackupFolders.poolFor(
                            folder, new HostChoices(steps.driver()).pools().join())
                    .map(Pool::availableBytes)
                    .orElse(0L);
        }
        return Stream.iterate(Path.of(folder), Objects::nonNull, Path::getParent)
                .filter(Files::exists)
                .findFirst()
                .map(path -> path.toFile().getUsableSpace())
                .orElse(0L);
    }
}
