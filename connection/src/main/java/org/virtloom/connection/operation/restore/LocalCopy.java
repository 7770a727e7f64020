package org.virtloom.connection.operation.restore;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.Transfer;
import org.virtloom.model.media.ImageBytes;

/** A folder of this computer, whose files only their owner can read. A file ends in {@code .part} until it is whole. */
record LocalCopy(Steps steps, Path folder) implements CopyTarget {
    @Override
    public Optional<ImageBytes> begun(String file) {
        return LocalBackups.bytes(place(file));
    }

    @Override
    public void append(String file, InputStream rest, long offset, long length) throws IOException {
        Files.createDirectories(folder, permissions("rwx------"));
        Transfer transfer = new Transfer(steps);
        Set<OpenOption> options = Set.of(
                StandardOpenOption.WRITE,
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND,
                LinkOption.NOFOLLOW_LINKS);
        try (FileChannel out = FileChannel.open(place(file), options, permissions("rw-------"))) {
            for (long done = offset; done < length; done = out.size()) {
                steps.stopIfCancelled();
                transfer.report(done, length);
                ByteBuffer piece = ByteBuffer.wrap(rest.readNBytes(BackupReader.PIECE));
                if (!piece.hasRemaining()) {
                    throw new EOFException();
                }
                while (piece.hasRemaining()) {
                    out.write(piece);
                }
            }
            out.force(true);
        }
    }

    @Override
    public void finish(String file) throws IOException {
        Files.move(place(file), folder.resolve(file));
    }

    @Override
    public void discard(String file) throws IOException {
        Files.delete(place(file));
    }

    @Override
    public void writeManifest(String file, byte[] content) throws IOException {
        try (DraftFile draft = DraftFile.privateFor(folder.resolve(file))) {
            draft.fill(content);
            draft.publish(false);
        }
    }

    @Override
    public void close() {}

    // An earlier attempt may have finished this file, but not the whole backup.
    private Path place(String file) {
        return Files.exists(folder.resolve(file), LinkOption.NOFOLLOW_LINKS)
                ? folder.resolve(file)
                : folder.resolve(file + ".part");
    }

    // On Windows, a file gets the rights of its folder.
    private FileAttribute<?>[] permissions(String mode) {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))}
                : new FileAttribute<?>[0];
    }
}
