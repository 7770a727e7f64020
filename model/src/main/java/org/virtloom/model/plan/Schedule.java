package org.virtloom.model.plan;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.TextStyle;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.Text;

/** When a plan runs. */
public sealed interface Schedule {
    /** The first time of a run that is later than this moment. */
    Instant after(Instant moment, ZoneId zone);

    Text words();

    /** Runs at a time of day. If daylight saving skips that time it runs an hour later; if it repeats, it runs once. */
    record OnDays(Set<DayOfWeek> days, LocalTime time) implements Schedule {
        public OnDays {
            if (days.isEmpty()) {
                throw new IllegalArgumentException("A schedule needs a day");
            }
        }

        @Override
        public Instant after(Instant moment, ZoneId zone) {
            return Stream.iterate(LocalDate.ofInstant(moment, zone).minusDays(1), day -> day.plusDays(1))
                    .filter(day -> days.contains(day.getDayOfWeek()))
                    .map(day -> day.atTime(time).atZone(zone).toInstant())
                    .filter(moment::isBefore)
                    .findFirst()
                    .orElseThrow();
        }

        @Override
        public Text words() {
            return days.size() == DayOfWeek.values().length
                    ? Text.of("plans.when.daily", time)
                    : Text.of(
                            "plans.when.days",
                            days.stream()
                                    .sorted()
                                    .map(day -> day.getDisplayName(
                                            TextStyle.SHORT,
                                            CurrentLanguage.get().locale()))
                                    .collect(Collectors.joining(", ")),
                            time);
        }
    }

    /** Runs every few hours, counted in UTC, so that neither a late run nor daylight saving moves the next runs. */
    record EveryHours(int hours) implements Schedule {
        public static final int MOST = 168;

        @Override
        public Instant after(Instant moment, ZoneId zone) {
            long step = Duration.ofHours(hours).toSeconds();
            return Instant.ofEpochSecond((Math.floorDiv(moment.getEpochSecond(), step) + 1) * step);
        }

        @Override
        public Text words() {
            return Text.of("plans.when.hours", hours);
        }
    }
}
