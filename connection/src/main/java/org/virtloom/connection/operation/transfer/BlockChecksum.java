package org.virtloom.connection.operation.transfer;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.virtloom.connection.driver.SparseSink;

/** A checksum of sparse data. It is the same whether zeros come as data or as holes, and a hole costs no time. */
final class BlockChecksum implements SparseSink {
    private final CRC32C sum = new CRC32C();
    private final byte[] block = new byte[Transfer.BLOCK];
    private int filled;
    private long length;

    @Override
    public void accept(byte[] data) {
        for (int at = 0; at < data.length; ) {
            int count = Math.min(block.length - filled, data.length - at);
            System.arraycopy(data, at, block, filled, count);
            at += count;
            advance(count);
        }
    }

    @Override
    public void hole(long zeros) {
        int first = (int) Math.min(zeros, (block.length - filled) % block.length);
        advance(first);
        int last = (int) ((zeros - first) % block.length);
        length += zeros - first - last;
        advance(last);
    }

    long length() {
        return length;
    }

    /** Ends the data, and returns the checksum. */
    long value() {
        addBlock();
        return sum.getValue();
    }

    private void advance(int count) {
        filled += count;
        length += count;
        if (filled == block.length) {
            addBlock();
        }
    }

    private void addBlock() {
        if (Transfer.endOfRun(block, 0, filled, true) < filled) {
            sum.update(ByteBuffer.allocate(Long.BYTES).putLong(0, length));
            sum.update(block, 0, filled);
            Arrays.fill(block, 0, filled, (byte) 0);
        }
        filled = 0;
    }
}
