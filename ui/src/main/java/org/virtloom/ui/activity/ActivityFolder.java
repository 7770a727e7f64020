package org.virtloom.ui.activity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** The folder that all running Virtloom instances share. Every read or write holds its lock. Methods block. */
final class ActivityFolder {
    static final int VERSION = 1;
    static final long LARGEST_FILE_BYTES = 16 << 20;
    static final String DAMAGED = ".damaged-";

    // A file lock belongs to the whole process, and closing any channel to that file releases it.
    private static final Object IN_THIS_PROCESS = new Object();

    /** Work on the folder's files. */
    interface Work<T> {
        T run() throws IOException;
    }

    final Path path;
    private final Consumer<String> warnings;
    private final Set<String> told = new HashSet<>();
    private final Set<Path> newer = new HashSet<>();

    ActivityFolder(Path path, Consumer<String> warnings) {
        this.path = path;
        this.warnings = warnings;
    }

    <T> T locked(Work<T> work) throws IOException {
        synchronized (IN_THIS_PROCESS) {
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
                if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
                }
            }
            try (FileChannel guard =
                    FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                guard.lock();
                return work.run();
            }
        }
    }

    /** The files whose names match, sorted by name. It needs no lock. */
    List<Path> list(Pattern names) throws IOException {
        if (!Files.isDirectory(path)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file ->
                            names.matcher(String.valueOf(file.getFileName())).matches())
                    .sorted()
                    .toList();
        }
    }

    /** Empty if it is missing, of a newer version, or damaged. A damaged file is renamed and kept. */
    <T> Optional<T> readDocument(Path file, Function<JsonObject, T> reader) throws IOException {
        newer.remove(file);
        if (Files.notExists(file)) {
            return Optional.empty();
        }
        try {
            if (Files.size(file) <= LARGEST_FILE_BYTES) {
                JsonObject root = JsonParser.parseString(new String(Files.readAllBytes(file), UTF_8))
                        .getAsJsonObject();
                if (StoredFields.number(root, "version") <= VERSION) {
                    return Optional.of(reader.apply(root));
                }
                newer.add(file);
                tellOfNewer();
                return Optional.empty();
            }
        } catch (JsonParseException | IllegalStateException | IllegalArgumentException damage) {
            LoggerFactory.getLogger(ActivityFolder.class).info("{} is damaged: {}", file, damage.toString());
        }
        setAside(file);
        return Optional.empty();
    }

    /** Leaves alone a file that {@link #readDocument} has found to be of a newer version. */
    void writeDocument(Path file, JsonObject root) throws IOException {
        if (!newer.contains(file)) {
            root.addProperty("version", VERSION);
            DraftFile.writePrivate(file, (root + "\n").getBytes(UTF_8));
        }
    }

    void setAside(Path file) throws IOException {
        warnings.accept(Messages.get("activity.file.damaged", moveAside(file)));
    }

    /** Renames a damaged file, after its readable lines have been saved. */
    void setAside(Path file, int lostLines) throws IOException {
        warnings.accept(
                Messages.get("activity.file.mended", Text.of("activity.file.lines", lostLines), moveAside(file)));
    }

    void tellOfNewer() {
        tellOnce(Messages.get("activity.file.newer", path));
    }

    void tellOfFailure(IOException failure) {
        tellOnce(Messages.get("activity.file.failed", describe(failure)));
    }

    Text describe(IOException failure) {
        return UserFiles.about(path, UserFiles.cause(failure));
    }

    private Path moveAside(Path file) throws IOException {
        return Files.move(file, file.resolveSibling(file.getFileName() + DAMAGED + System.currentTimeMillis()));
    }

    private void tellOnce(String warning) {
        if (told.add(warning)) {
            warnings.accept(warning);
        }
    }
}
