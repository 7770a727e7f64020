package org.virtloom.model.text;

import java.util.List;

/** A number of bytes as the argument of a {@link Text}. */
public record Size(long bytes) {

    private static final int STEP = 1024;
    private static final List<String> UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

    static Text text(double bytes) {
        double scaled = bytes;
        int unit = 0;
        while (scaled >= STEP - 0.5 && unit < UNITS.size() - 1) {
            scaled /= STEP;
            unit++;
        }
        return Text.of("common.size", Bytes.number(unit == 0 ? Math.rint(scaled) : scaled), UNITS.get(unit));
    }

    /** Such as "1.5 GiB". */
    @Override
    public String toString() {
        return text((double) bytes).toString();
    }
}
