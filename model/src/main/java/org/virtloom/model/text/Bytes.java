package org.virtloom.model.text;

import java.text.NumberFormat;
import java.util.List;

/** Sizes in words. */
public final class Bytes {
    private static final int STEP = 1024;
    private static final List<String> SIZES = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

    private Bytes() {}

    public static String words(double bytes) {
        double scaled = bytes;
        int unit = 0;
        while (scaled >= STEP - 0.5 && unit < SIZES.size() - 1) {
            scaled /= STEP;
            unit++;
        }
        return Messages.get("common.size", number(unit == 0 ? Math.rint(scaled) : scaled), SIZES.get(unit));
    }

    /** One decimal below ten, where it matters; none above. */
    public static String number(double value) {
        NumberFormat format = NumberFormat.getNumberInstance();
        format.setMaximumFractionDigits(value < 10 ? 1 : 0);
        return format.format(value);
    }
}
