package org.virtloom.model.block;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** A speed limit, which users give in MiB a second and libvirt takes in bytes. */
public final class Bandwidth {
    private static final BigDecimal MEBIBYTE = BigDecimal.valueOf(1 << 20);

    private Bandwidth() {}

    /** Empty and 0 mean no limit. */
    public static long parse(String text) throws InputException {
        String number = text.strip().replace(',', '.');
        if (number.isEmpty()) {
            return 0;
        }
        if (!number.matches("[0-9]{1,7}(\\.[0-9]{1,2})?")) {
            throw new InputException(Text.of("blocks.bandwidth.bad"));
        }
        return new BigDecimal(number).multiply(MEBIBYTE).longValue();
    }

    public static String text(long bytesPerSecond) {
        return bytesPerSecond == 0
                ? ""
                : BigDecimal.valueOf(bytesPerSecond)
                        .divide(MEBIBYTE, 2, RoundingMode.UP)
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
