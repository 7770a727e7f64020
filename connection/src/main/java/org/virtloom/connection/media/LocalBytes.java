package org.virtloom.connection.media;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.media.FilePart;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.text.Text;

/** The bytes of parts of local files, one after the other. */
public record LocalBytes(List<FilePart> parts) implements ImageBytes {
    private static final int PIECE = 1 << 20;

    static LocalBytes of(Path file) throws IOException {
        return new LocalBytes(
                List.of(new FilePart(file, 0, Files.size(file), String.valueOf(file.getFileName()), Optional.empty())));
    }

    /** The stored bytes of a local image, before any unpacking. */
    public static LocalBytes of(Medium medium) throws IOException {
        List<FilePart> parts = medium.packing().parts();
        return parts.isEmpty() ? of(medium.local().orElseThrow()) : new LocalBytes(parts);
    }

    @Override
    public long length() {
        return parts.stream().mapToLong(FilePart::length).sum();
    }

    @Override
    public byte[] read(long offset, int count) throws IOException {
        ByteBuffer result = ByteBuffer.allocate((int) Math.max(0, Math.min(count, length() - offset)));
        long start = 0;
        for (FilePart part : parts) {
            long within = offset + result.position() - start;
            if (within >= 0 && within < part.length() && result.position() < result.capacity()) {
                result.limit((int) Math.min(result.capacity(), result.position() + part.length() - within));
                fill(result, part.file(), part.offset() + within);
            }
            start += part.length();
        }
        return result.array();
    }

    /** Streams all parts. The stream fails at the end of a part that does not match its checksum. */
    public InputStream checkedStream() {
        return new SequenceInputStream(
                Collections.enumeration(parts.stream().map(LocalBytes::checked).toList()));
    }

    private static InputStream checked(FilePart part) {
        LocalBytes bytes = new LocalBytes(List.of(part));
        if (part.checksum().isEmpty()) {
            return bytes.stream(PIECE);
        }
        Checksum expected = part.checksum().get();
        MessageDigest digest = Checksum.digest(expected.algorithm());
        return new ImageBytes() {
            @Override
            public long length() {
                return part.length();
            }

            @Override
            public byte[] read(long offset, int count) throws IOException {
                byte[] piece = bytes.read(offset, count);
                digest.update(piece);
                if (offset + piece.length == length() && !expected.matches(digest.digest())) {
                    throw new ExplainedException(Text.of("ovf.checksum", part.name()), "");
                }
                return piece;
            }
        }.stream(PIECE);
    }

    private static void fill(ByteBuffer into, Path file, long offset) throws IOException {
        try (FileChannel in = FileChannel.open(file).position(offset)) {
            while (into.hasRemaining()) {
                if (in.read(into) < 0) {
                    throw new EOFException();
                }
            }
        }
    }
}
