package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.Deflater;
import org.virtloom.model.text.Text;

/**
 * Writes a disk as a stream-optimised VMDK, the kind that an OVA holds. It only ever appends, and keeps one grain and
 * four bytes for each 32 MiB of the disk in memory.
 */
public final class StreamVmdk implements AutoCloseable {
    /** The format counts sectors in 32 bits. */
    private static final long LARGEST = 2L << 40;

    private static final int SECTOR = 512;
    private static final int GRAIN = 64 << 10;
    private static final int GRAINS_IN_TABLE = 512;
    private static final int TABLE_MARKER = 1;
    private static final int DIRECTORY_MARKER = 2;
    private static final int FOOTER_MARKER = 3;
    private static final int GRAIN_PREFIX = 12;
    private static final byte[] ZEROS = new byte[GRAIN];

    private final OutputStream out;
    private final long sectors;
    private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    private final byte[] grain = new byte[GRAIN];
    private final byte[] packed = new byte[2 * GRAIN];
    private final byte[] directory;
    private final byte[] table = new byte[4 * GRAINS_IN_TABLE];
    private long tableIndex = -1;
    private boolean grainHasData;
    private long position;
    private long sectorsWritten;

    /** {@code contentId} distinguishes this disk from others. */
    public StreamVmdk(OutputStream out, long capacityBytes, int contentId) throws IOException {
        this.out = out;
        sectors = capacityOf(capacityBytes) / SECTOR;
        directory = new byte[(int) ((sectors * SECTOR - 1) / ((long) GRAIN * GRAINS_IN_TABLE) + 1) * 4];
        // The place of the directory is known only in the footer.
        emit(header(-1));
        emit(Arrays.copyOf(descriptor(contentId).getBytes(US_ASCII), GRAIN - SECTOR));
    }

    /** The capacity of a disk's VMDK: its size, rounded up to whole sectors. */
    public static long capacityOf(long diskBytes) {
        return (diskBytes + SECTOR - 1) / SECTOR * SECTOR;
    }

    /** How many bytes of the disk have been written or skipped. */
    public long position() {
        return position;
    }

    public void write(byte[] data) throws IOException {
        requireRoom(data.length);
        for (int at = 0; at < data.length; ) {
            int count = Math.min(data.length - at, GRAIN - (int) (position % GRAIN));
            System.arraycopy(data, at, grain, (int) (position % GRAIN), count);
            grainHasData = true;
            at += count;
            if ((position + count) % GRAIN == 0) {
                endGrain();
            }
            position += count;
        }
    }

    /** Adds this many zero bytes to the disk. */
    public void skip(long length) throws IOException {
        requireRoom(length);
        if (position % GRAIN + length >= GRAIN) {
            endGrain();
        }
        position += length;
    }

    public void finish() throws IOException {
        endGrain();
        endTable();
        long directoryAt = emitMarked(DIRECTORY_MARKER, directory);
        emitMarked(FOOTER_MARKER, header(directoryAt));
        emit(new byte[SECTOR]);
    }

    @Override
    public void close() {
        deflater.end();
    }

    private void endGrain() throws IOException {
        long index = position / GRAIN;
        if (grainHasData && !Arrays.equals(grain, ZEROS)) {
            if (index / GRAINS_IN_TABLE != tableIndex) {
                endTable();
                tableIndex = index / GRAINS_IN_TABLE;
            }
            deflater.reset();
            deflater.setInput(grain);
            deflater.finish();
            ByteBuffer marked = little(packed).position(GRAIN_PREFIX);
            while (!deflater.finished()) {
                deflater.deflate(marked);
            }
            marked.putLong(0, index * (GRAIN / SECTOR)).putInt(8, marked.position() - GRAIN_PREFIX);
            little(table).putInt((int) (index % GRAINS_IN_TABLE) * 4, (int) sectorsWritten);
            emit(Arrays.copyOf(packed, marked.position()));
            Arrays.fill(grain, (byte) 0);
        }
        grainHasData = false;
    }

    private void endTable() throws IOException {
        if (tableIndex >= 0) {
            little(directory).putInt((int) tableIndex * 4, (int) emitMarked(TABLE_MARKER, table));
            Arrays.fill(table, (byte) 0);
        }
    }

    /** Returns the sector at which the content begins. */
    private long emitMarked(int marker, byte[] content) throws IOException {
        emit(little(new byte[SECTOR])
                .putLong(capacityOf(content.length) / SECTOR)
                .putInt(0)
                .putInt(marker)
                .array());
        long at = sectorsWritten;
        emit(content);
        return at;
    }

    private void emit(byte[] bytes) throws IOException {
        int padded = (int) capacityOf(bytes.length);
        sectorsWritten += padded / SECTOR;
        if (sectorsWritten * SECTOR >= LARGEST) {
            throw new IOException(Text.of("export.tooMuchData").toString());
        }
        out.write(Arrays.copyOf(bytes, padded));
    }

    private String descriptor(int contentId) {
        return String.format(Locale.ROOT, """
            # Disk DescriptorFile
            version=1
            CID=%08x
            parentCID=ffffffff
            createType="streamOptimized"

            RDONLY %d SPARSE "disk.vmdk"

            ddb.virtualHWVersion = "4"
            ddb.adapterType = "lsilogic"
            ddb.geometry.cylinders = "%d"
            ddb.geometry.heads = "255"
            ddb.geometry.sectors = "63"
            """, contentId, sectors, Math.max(1, Math.min(65_535, sectors / (255 * 63))));
    }

    private byte[] header(long directoryAt) {
        // The flags say that line ends can be tested, that grains are compressed, and that there are markers.
        return little(new byte[SECTOR])
                .put("KDMV".getBytes(US_ASCII))
                .putInt(3)
                .putInt(0x30001)
                .putLong(sectors)
                .putLong(GRAIN / SECTOR)
                // The offset of the descriptor, and its length in sectors.
                .putLong(1)
                .putLong(20)
                .putInt(GRAINS_IN_TABLE)
                .putLong(0)
                .putLong(directoryAt)
                // The offset of the grains, the clean shutdown flag, the line end test bytes, and the deflate
                // algorithm.
                .putLong(GRAIN / SECTOR)
                .put("\0\n \r\n".getBytes(US_ASCII))
                .putShort((short) 1)
                .array();
    }

    private void requireRoom(long length) throws IOException {
        if (length > sectors * SECTOR - position) {
            throw new IOException(Text.of("export.grew").toString());
        }
    }

    private static ByteBuffer little(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
