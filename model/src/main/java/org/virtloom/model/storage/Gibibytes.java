package org.virtloom.model.storage;

import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Disk sizes as users type them. */
public final class Gibibytes {
    private Gibibytes() {}

    /** The size in bytes, which is more than zero. */
    public static long parse(String text) throws InputException {
        long bytes = Amount.DISK_SIZE.read(text);
        if (bytes == 0) {
            throw new InputException(Text.of("edit.aboveZero"));
        }
        return bytes;
    }

    /** Formats a size. It never parses as less than the true size, which would look like a request to shrink. */
    public static String of(long bytes) {
        return Amount.DISK_SIZE.write(bytes);
    }
}
