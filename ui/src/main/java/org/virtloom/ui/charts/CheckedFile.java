package org.virtloom.ui.charts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * A file of fixed size in blocks that each end in a checksum, since rrd4j has none. Saving writes only the blocks that
 * changed. A block is one page of memory, which the system writes whole even if the program is killed.
 *
 * <p>The content starts with a mark, the format's version and the length of the rest. Later versions must keep the
 * first block's mark, version and checksum where they are.
 */
final class CheckedFile {
    static final int VERSION = 1;

    private static final int MARK = 0x564c4348; // "VLCH"
    private static final int BLOCK = 4096;
    private static final int CONTENT = BLOCK - Integer.BYTES;
    private static final int HEADER = 3 * Integer.BYTES;
    private static final int LONGEST = 64 * BLOCK;

    /** The file is not as it was written. */
    static final class Damaged extends IOException {
        private static final long serialVersionUID = 1L;

        Damaged(String what) {
            super(what);
        }
    }

    /** A later Virtloom wrote the file. */
    static final class Newer extends IOException {
        private static final long serialVersionUID = 1L;
    }

    // The buffers are reused for every file, which avoids 200 MB of garbage per 1,000 machines.
    private final ByteBuffer blocks = ByteBuffer.allocate(LONGEST);
    private final ByteBuffer content = ByteBuffer.allocate(LONGEST);
    private final CRC32 checksum = new CRC32();

    /** The content, to be changed in place. It is valid until the next call to this method or {@link #begin}. */
    ByteBuffer read(Path file) throws IOException {
        blocks.clear();
        try (FileChannel channel = FileChannel.open(file)) {
            int count = 0;
            while (count >= 0 && blocks.hasRemaining()) {
                count = channel.read(blocks);
            }
        }
        if (blocks.position() < BLOCK || blocks.getInt(0) != MARK || !isSound(0)) {
            throw new Damaged("its first block is wrong");
        }
        if (blocks.getInt(Integer.BYTES) > VERSION) {
            throw new Newer();
        }
        int length = blocks.getInt(2 * Integer.BYTES);
        if (length < 0 || length > LONGEST || blocks.position() != blocksFor(length) * BLOCK) {
            throw new Damaged("its length is wrong");
        }
        for (int index = 0; index < blocksFor(length); index++) {
            if (!isSound(index)) {
                throw new Damaged("the checksum of block " + index + " is wrong");
            }
            content.put(index * CONTENT, blocks, index * BLOCK, CONTENT);
        }
        return content.slice(HEADER, length);
    }

    /** The content of a new file. */
    ByteBuffer begin(int length) {
        Arrays.fill(content.array(), (byte) 0);
        content.putInt(0, MARK).putInt(Integer.BYTES, VERSION).putInt(2 * Integer.BYTES, length);
        return content.slice(HEADER, length);
    }

    /**
     * Writes the content from {@link #begin}. Unlike a {@code DraftFile} it is not synced to the disk, which would take
     * many seconds for many machines. A new file can lose only a few minutes of data.
     */
    void create(Path file) throws IOException {
        int count = blocksFor(content.getInt(2 * Integer.BYTES));
        for (int index = 0; index < count; index++) {
            seal(index);
        }
        // Where the system has permissions, only its owner can read a temporary file.
        Path draft = Files.createTempFile(file.resolveSibling(""), file.getFileName() + ".", ".draft");
        try {
            try (OutputStream out = Files.newOutputStream(draft)) {
                out.write(blocks.array(), 0, count * BLOCK);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Writes the changed content back. The first block, which holds the time of the last data, is written last. */
    void save(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            for (int index = blocksFor(content.getInt(2 * Integer.BYTES)) - 1; index >= 0; index--) {
                if (!content.slice(index * CONTENT, CONTENT).equals(blocks.slice(index * BLOCK, CONTENT))) {
                    ByteBuffer block = seal(index);
                    while (block.hasRemaining()) {
                        channel.write(block, (long) index * BLOCK + block.position());
                    }
                }
            }
        }
    }

    private ByteBuffer seal(int index) {
        blocks.put(index * BLOCK, content, index * CONTENT, CONTENT);
        blocks.putInt(index * BLOCK + CONTENT, checksumOf(index));
        return blocks.slice(index * BLOCK, BLOCK);
    }

    private boolean isSound(int index) {
        return blocks.getInt(index * BLOCK + CONTENT) == checksumOf(index);
    }

    private int checksumOf(int index) {
        checksum.reset();
        checksum.update(blocks.array(), index * BLOCK, CONTENT);
        return (int) checksum.getValue();
    }

    private static int blocksFor(int length) {
        return (HEADER + length + CONTENT - 1) / CONTENT;
    }
}
