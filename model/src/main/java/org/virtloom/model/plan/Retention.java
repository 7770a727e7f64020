package org.virtloom.model.plan;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.virtloom.model.text.Text;

/**
 * What to keep: the last few, and the newest of each of the last days, weeks and months that have one. It goes by
 * counts and not by age, so a long pause or a clock that jumps ahead cannot make everything expire.
 */
public record Retention(int last, int daily, int weekly, int monthly) {
    public static final int MOST = 9999;

    public static Retention ofLast(int count) {
        return new Retention(count, 0, 0, 0);
    }

    /**
     * The times to keep, which always include the newest. Times after {@code now} mean that the clock is or was wrong.
     * They are counted separately, so that neither group pushes out the other.
     */
    public Set<Instant> keep(Collection<Instant> times, Instant now, ZoneId zone) {
        Set<Instant> kept = new HashSet<>();
        for (List<Instant> newestFirst : times.stream()
                .distinct()
                .sorted(Comparator.reverseOrder())
                .collect(Collectors.partitioningBy(now::isBefore))
                .values()) {
            Function<Instant, LocalDate> day = time -> LocalDate.ofInstant(time, zone);
            kept.addAll(newestOfEach(newestFirst, Function.identity(), Math.max(1, last)));
            kept.addAll(newestOfEach(newestFirst, day, daily));
            kept.addAll(newestOfEach(newestFirst, day.andThen(date -> date.with(DayOfWeek.MONDAY)), weekly));
            kept.addAll(newestOfEach(newestFirst, day.andThen(date -> date.withDayOfMonth(1)), monthly));
        }
        return kept;
    }

    public Text words() {
        return Text.list(List.of(
                last + daily + weekly + monthly == 0 || last > 0
                        ? Text.of("plans.keep.last", Math.max(1, last))
                        : Text.NONE,
                daily > 0 ? Text.of("plans.keep.daily", daily) : Text.NONE,
                weekly > 0 ? Text.of("plans.keep.weekly", weekly) : Text.NONE,
                monthly > 0 ? Text.of("plans.keep.monthly", monthly) : Text.NONE));
    }

    private static List<Instant> newestOfEach(List<Instant> newestFirst, Function<Instant, ?> period, int count) {
        Map<Object, Instant> newest = new LinkedHashMap<>();
        newestFirst.forEach(time -> newest.putIfAbsent(period.apply(time), time));
        return newest.values().stream().limit(count).toList();
    }
}
