package org.virtloom.connection.console.vnc;

import java.util.List;

/** The ways in which a VNC server may send pixels. */
public enum Encoding {
    TIGHT(7),
    ZRLE(16),
    COPY_RECT(1),
    RAW(0);

    final int number;

    Encoding(int number) {
        this.number = number;
    }

    /** What to ask for, the best first. */
    public static List<Encoding> preferred(boolean local) {
        return local ? List.of(RAW, COPY_RECT, TIGHT, ZRLE) : List.of(values());
    }
}
