package org.virtloom.model.storage;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Disk sizes as users type them. */
public final class Gibibytes {
    private static final BigDecimal MEBIBYTES_EACH = BigDecimal.valueOf(1024);

    private Gibibytes() {}

    /** The size in bytes, rounded up to whole MiB, which every format and block size can hold. */
    public static long parse(String text) throws InputException {
        if (!text.strip().matches("\\d{1,9}(\\.\\d*)?") || new BigDecimal(text.strip()).signum() == 0) {
            throw new InputException(Text.of("disks.badSize"));
        }
        return new BigDecimal(text.strip())
                        .multiply(MEBIBYTES_EACH)
                        .setScale(0, RoundingMode.CEILING)
                        .longValue()
                << 20;
    }

    /** Never less than the true size, so that it is not taken for a request to shrink. */
    public static String of(long bytes) {
        return BigDecimal.valueOf(bytes)
                .divide(BigDecimal.valueOf(1L << 30), 3, RoundingMode.CEILING)
                .stripTrailingZeros()
                .toPlainString();
    }
}
