package org.virtloom.model.block;

import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;

/** A speed limit, which users give in MiB a second and libvirt takes in bytes. */
public final class Bandwidth {
    private Bandwidth() {}

    /** Empty and 0 mean no limit. */
    public static long parse(String text) throws InputException {
        return text.isBlank() ? 0 : Amount.DISK_RATE.read(text);
    }

    public static String text(long bytesPerSecond) {
        return bytesPerSecond == 0 ? "" : Amount.DISK_RATE.write(bytesPerSecond);
    }
}
