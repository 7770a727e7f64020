package org.virtloom.model.text;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** A moment as the argument of a {@link Text}. It reads as the time on this computer. */
public record DateAndTime(Instant instant) {

    @Override
    public String toString() {
        return DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss").format(instant.atZone(ZoneId.systemDefault()));
    }
}
