package org.virtloom.connection.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Collection;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Text;

/** Writes XDR (RFC 4506). A value that would make a daemon disconnect causes an {@link IllegalArgumentException}. */
public final class XdrWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    public void writeInt(int value) {
        for (int shift = Integer.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            bytes.write(value >>> shift);
        }
    }

    public void writeLong(long value) {
        writeInt((int) (value >>> Integer.SIZE));
        writeInt((int) value);
    }

    public void writeBool(boolean value) {
        writeInt(value ? 1 : 0);
    }

    public void writeUuid(UUID uuid) {
        writeLong(uuid.getMostSignificantBits());
        writeLong(uuid.getLeastSignificantBits());
    }

    public void writeString(String text) {
        // The daemon is written in C and would silently drop the rest.
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException(Text.of("connection.nulInText").toString());
        }
        writeBytes(text.getBytes(UTF_8), XdrReader.LONGEST_STRING);
    }

    public void writeBytes(byte[] data, int limit) {
        writeCount(data.length, limit);
        bytes.writeBytes(data);
        bytes.writeBytes(new byte[-data.length & (XdrReader.UNIT - 1)]);
    }

    public <T> void writeOptional(@Nullable T value, Consumer<T> item) {
        writeBool(value != null);
        if (value != null) {
            item.accept(value);
        }
    }

    public <T> void writeList(Collection<T> values, int limit, Consumer<T> item) {
        writeCount(values.size(), limit);
        values.forEach(item);
    }

    public byte[] toBytes() {
        return bytes.toByteArray();
    }

    private void writeCount(int count, int limit) {
        if (count > limit) {
            throw new IllegalArgumentException(
                    Text.of("connection.tooLong", count, limit).toString());
        }
        writeInt(count);
    }
}
