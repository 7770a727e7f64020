package org.virtloom.model.text;

import java.text.NumberFormat;

/** Formats sizes for display. */
public final class Bytes {
    private Bytes() {}

    public static String words(double bytes) {
        return Size.text(bytes).toString();
    }

    /** Formats with one decimal below ten, and with none above. */
    public static String number(double value) {
        NumberFormat format = NumberFormat.getNumberInstance(CurrentLanguage.formats());
        format.setMaximumFractionDigits(value < 10 ? 1 : 0);
        return format.format(value);
    }
}
