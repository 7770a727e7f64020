package org.virtloom.model.text;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** A moment as the argument of a {@link Text}. It is shown in this computer's time zone. */
public record DateAndTime(Instant instant) {

    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss");

    @Override
    public String toString() {
        return FORMAT.format(instant.atZone(ZoneId.systemDefault()));
    }
}
