package org.virtloom.connection.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.text.Text;

/**
 * A temporary file beside its target, which is renamed only when it is complete and flushed to disk. An error or a
 * power failure therefore leaves the old file or the new one, never a partial one. Closing removes an unfinished draft.
 */
public final class DraftFile implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DraftFile.class);

    private final Path target;
    private final Path draft;
    private final FileChannel channel;
    private boolean finished;

    private DraftFile(Path target, Path draft, FileChannel channel) {
        this.target = target;
        this.draft = draft;
        this.channel = channel;
    }

    /** A draft that only its owner can read. */
    public static DraftFile privateFor(Path target) throws IOException {
        Path draft = Files.createTempFile(folderOf(target), "virtloom-", ".part");
        return new DraftFile(target, draft, FileChannel.open(draft, StandardOpenOption.WRITE));
    }

    /** Writes a file that only its owner can read. A symbolic link is followed, not replaced. */
    public static void writePrivate(Path file, byte[] content) throws IOException {
        try (DraftFile draft = privateFor(followed(file))) {
            draft.fill(content);
            draft.publish(true);
        }
    }

    /** Writes a file like an ordinary program: it follows links, keeps permissions, and refuses a read-only file. */
    public static void write(Path file, byte[] content) throws IOException {
        Path target = followed(file);
        boolean exists = Files.exists(target);
        if (exists && !Files.isRegularFile(target)) {
            // A pipe or a device must not be replaced by a file.
            Files.write(target, content);
            return;
        }
        if (exists && !Files.isWritable(target)) {
            throw new AccessDeniedException(file.toString());
        }
        Path path = folderOf(target).resolve("virtloom-" + UUID.randomUUID() + ".part");
        try (DraftFile draft = new DraftFile(
                target, path, FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE))) {
            PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
            if (exists
                    && old != null
                    && !old.readAttributes().permissions().equals(Files.getPosixFilePermissions(path))) {
                Files.setPosixFilePermissions(path, old.readAttributes().permissions());
            }
            draft.fill(content);
            draft.publish(true);
        }
    }

    public FileChannel channel() {
        return channel;
    }

    /** Writes the whole content, and finishes the draft. */
    public void fill(byte[] content) throws IOException {
        for (ByteBuffer rest = ByteBuffer.wrap(content); rest.hasRemaining(); ) {
            channel.write(rest);
        }
        finish(content.length);
    }

    /** Ends the writing: checks that the draft has this length, and flushes it to disk. That can take long. */
    public void finish(long length) throws IOException {
        channel.force(true);
        channel.close();
        long written = Files.size(draft);
        if (written != length) {
            throw new IOException(Text.of("files.incomplete", written, length).toString());
        }
        finished = true;
    }

    /** Renames the finished draft to its target. An existing file is overwritten only with {@code replace}. */
    public void publish(boolean replace) throws IOException {
        if (!finished) {
            throw new IllegalStateException("The draft of " + target + " is not finished");
        }
        if (replace) {
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } else {
            Files.move(draft, target);
        }
        try (FileChannel folder = FileChannel.open(folderOf(target))) {
            folder.force(true);
        } catch (IOException e) {
            // Windows and some network file systems cannot do this for a folder.
            LOG.debug("The folder of {} was not forced to the disk: {}", target, e.toString());
        }
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static Path followed(Path file) throws IOException {
        return Files.exists(file) ? file.toRealPath() : file;
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }
}
