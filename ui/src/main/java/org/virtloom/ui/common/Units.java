package org.virtloom.ui.common;

import java.text.NumberFormat;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.virtloom.model.text.Messages;

/** Figures with their units. NaN means no data. */
public final class Units {
    private static final int STEP = 1024;
    private static final List<String> SIZES = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

    private Units() {}

    public static String bytes(double bytes) {
        if (Double.isNaN(bytes)) {
            return noData();
        }
        double scaled = bytes;
        int unit = 0;
        while (scaled >= STEP - 0.5 && unit < SIZES.size() - 1) {
            scaled /= STEP;
            unit++;
        }
        return Messages.get("common.size", number(unit == 0 ? Math.rint(scaled) : scaled), SIZES.get(unit));
    }

    public static String bytesPerSecond(double rate) {
        return Double.isNaN(rate) ? noData() : Messages.get("common.perSecond", bytes(rate));
    }

    public static String operationsPerSecond(double rate) {
        return Double.isNaN(rate) ? noData() : Messages.get("common.iops", number(rate));
    }

    public static String percent(double share) {
        return Double.isNaN(share) ? noData() : Messages.get("common.percent", number(share));
    }

    public static String clockTime(long epochMillis) {
        return DateTimeFormatter.ofPattern("HH:mm:ss")
                .format(Instant.ofEpochMilli(epochMillis).atZone(ZoneId.systemDefault()));
    }

    public static String noData() {
        return Messages.get("common.noData");
    }

    /** One decimal below ten, where it matters; none above. */
    public static String number(double value) {
        NumberFormat format = NumberFormat.getNumberInstance();
        format.setMaximumFractionDigits(value < 10 ? 1 : 0);
        return format.format(value);
    }
}
