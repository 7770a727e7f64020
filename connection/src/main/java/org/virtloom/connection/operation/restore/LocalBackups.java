package org.virtloom.connection.operation.restore;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.media.LocalBytes;
import org.virtloom.connection.operation.transfer.Transfer;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.ManifestXml;
import org.virtloom.model.media.FilePart;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Backups in a folder of this computer. */
public final class LocalBackups {
    private LocalBackups() {}

    /** Reads the backups in the folder that contains a file. It does not block. */
    public static CompletableFuture<BackupSet> beside(Path file) {
        return CompletableFuture.supplyAsync(
                () -> read(requireNonNull(file.toAbsolutePath().getParent())), task -> Worker.spawn("check", task));
    }

    /** Blocks. A folder that does not exist has no backups. */
    public static BackupSet read(Path folder) {
        Set<String> files = new TreeSet<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            entries.forEach(entry -> files.add(String.valueOf(entry.getFileName())));
        } catch (NoSuchFileException none) {
            return BackupSet.empty(folder.toString());
        } catch (IOException e) {
            throw Transfer.explain(folder, e);
        }
        List<Backup> backups = new ArrayList<>();
        Map<BackupName, Text> unreadable = new HashMap<>();
        for (String file : files) {
            BackupName.ofFile(file, BackupName.MANIFEST).ifPresent(name -> {
                try {
                    Optional<ImageBytes> bytes = bytes(folder.resolve(file));
                    if (bytes.isPresent()) {
                        backups.add(ManifestXml.read(name, bytes.get().read(0, ManifestXml.MOST_BYTES)));
                    }
                } catch (IOException e) {
                    unreadable.put(name, UserFiles.cause(e));
                } catch (InputException e) {
                    unreadable.put(name, e.text());
                }
            });
        }
        backups.sort(Comparator.comparing(Backup::time));
        return new BackupSet(
                folder.toString(), List.copyOf(backups), List.of(), Map.copyOf(unreadable), Set.copyOf(files));
    }

    /** Empty for a symbolic link too, since it could point outside the folder. */
    static Optional<ImageBytes> bytes(Path file) {
        return Optional.of(file)
                .filter(path -> Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS))
                .map(path -> new LocalBytes(List.of(new FilePart(
                        path, 0, path.toFile().length(), String.valueOf(path.getFileName()), Optional.empty()))));
    }
}
