package org.virtloom.connection.media;

import io.airlift.compress.MalformedInputException;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.CorruptedInputException;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.SeekableInputStream;
import org.tukaani.xz.SeekableXZInputStream;
import org.tukaani.xz.UnsupportedOptionsException;
import org.tukaani.xz.XZInputStream;
import org.virtloom.model.media.Compression;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Decompresses data while it is read, and verifies each format's own checksum. */
public final class Unpacking {
    /** Twice what the strongest preset of xz needs. */
    private static final int XZ_MEMORY_KIB = 130 << 10;

    private static final int BUFFER = 64 << 10;

    private Unpacking() {}

    /**
     * The stream ends only after all of {@code stored} has been read, so that the checksum of {@code stored} is
     * verified too.
     */
    public static InputStream of(Compression compression, InputStream stored) throws IOException {
        InputStream unpacked = switch (compression) {
            case NONE -> stored;
            case GZIP -> new GZIPInputStream(neverDry(stored), BUFFER);
            case XZ -> new XZInputStream(stored, XZ_MEMORY_KIB);
            case ZSTD -> new ZstdInputStream(stored);
            case BZIP2 -> new BZip2CompressorInputStream(stored, true);
        };
        return new FilterInputStream(unpacked) {
            @Override
            public int read(byte[] into, int at, int most) throws IOException {
                int count;
                try {
                    count = in.read(into, at, most);
                } catch (MalformedInputException
                        | ArithmeticException
                        | IllegalStateException
                        | IllegalArgumentException
                        | IndexOutOfBoundsException damage) {
                    // The zstd decoder has no checked exception for bad data.
                    throw new IOException(damage.getMessage(), damage);
                }
                if (count < 0) {
                    stored.transferTo(OutputStream.nullOutputStream());
                }
                return count;
            }
        };
    }

    /** Why reading a file has failed. */
    public static Text explain(IOException failure, Compression compression, String file) {
        String said = String.valueOf(failure.getMessage());
        if (failure instanceof EOFException || said.matches("(?i).*(not enough input|unexpected end).*")) {
            return Text.of("media.truncated");
        }
        if (failure instanceof FileSystemException || compression == Compression.NONE) {
            return UserFiles.cause(failure);
        }
        if (failure instanceof MemoryLimitException
                || failure instanceof UnsupportedOptionsException
                || said.matches("(?i).*(window size|dictionar).*")) {
            return Text.of("media.cannotUnpack", compression.program(), compression.command(file));
        }
        return Text.of("media.damagedPacking", compression.program(), said);
    }

    /** How long an xz file is when unpacked, from the index at its end. */
    static long lengthInXz(ImageBytes stored) throws IOException {
        try (SeekableXZInputStream index = new SeekableXZInputStream(new Seeking(stored), XZ_MEMORY_KIB)) {
            return index.length();
        } catch (CorruptedInputException noIndex) {
            throw new EOFException(noIndex.getMessage());
        }
    }

    // Before Java 23, gzip stops after the first of several members unless available() reports more bytes.
    private static InputStream neverDry(InputStream stored) {
        return new FilterInputStream(stored) {
            @Override
            public int available() {
                return 1;
            }
        };
    }

    private static final class Seeking extends SeekableInputStream {
        private final ImageBytes bytes;
        private long position;

        Seeking(ImageBytes bytes) {
            this.bytes = bytes;
        }

        @Override
        public long length() {
            return bytes.length();
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public void seek(long to) {
            position = to;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int at, int most) throws IOException {
            byte[] read = bytes.read(position, most);
            System.arraycopy(read, 0, into, at, read.length);
            position += read.length;
            return read.length == 0 && most > 0 ? -1 : read.length;
        }
    }
}
