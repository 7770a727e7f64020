package org.virtloom.model.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("plans")
class ScheduleTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    private static final Schedule NIGHTLY = new Schedule.OnDays(Set.of(DayOfWeek.values()), LocalTime.of(2, 30));

    @Test
    void aTimeThatDaylightSavingSkipsOrRepeatsComesOnce() {
        assertThat(runs(NIGHTLY, "2030-03-30T00:00:00Z", 3))
                .containsExactly("2030-03-30T01:30:00Z", "2030-03-31T01:30:00Z", "2030-04-01T00:30:00Z");
        assertThat(runs(NIGHTLY, "2030-10-26T00:00:00Z", 3))
                .containsExactly("2030-10-26T00:30:00Z", "2030-10-27T00:30:00Z", "2030-10-28T01:30:00Z");
    }

    @Test
    void missedRunsAreMadeUpOnce() {
        assertThat(runs(NIGHTLY, "2030-01-09T12:00:00Z", 1, "2030-01-01T00:00:00Z"))
                .containsExactly("2030-01-09T12:00:00Z", "2030-01-10T01:30:00Z");
    }

    @Test
    void aClockThatWasSetBackIsNotWaitedFor() {
        assertThat(runs(NIGHTLY, "2030-01-09T12:00:00Z", 1, "2099-01-01T00:00:00Z"))
                .containsExactly("2030-01-09T12:00:00Z", "2030-01-10T01:30:00Z");
    }

    @Test
    void daysAndHoursAreKept() {
        assertThat(runs(new Schedule.OnDays(Set.of(DayOfWeek.MONDAY), LocalTime.MIDNIGHT), "2030-01-01T00:00:00Z", 14))
                .containsExactly("2030-01-06T23:00:00Z", "2030-01-13T23:00:00Z");
        assertThat(runs(new Schedule.EveryHours(12), "2030-01-01T00:10:00Z", 1))
                .containsExactly("2030-01-01T12:00:00Z", "2030-01-02T00:00:00Z");
    }

    private static List<String> runs(Schedule schedule, String from, int days) {
        return runs(schedule, from, days, from);
    }

    /** The times at which a timer that fires every five minutes would run the plan. */
    private static List<String> runs(Schedule schedule, String from, int days, String since) {
        Plan plan = new Plan(
                "a",
                "a",
                Plan.Kind.BACKUP,
                List.of("hail"),
                new Plan.All(),
                List.of(),
                schedule,
                "/backups",
                Retention.ofLast(1),
                false,
                "",
                false,
                Instant.parse(since));
        PlanHistory history = PlanHistory.NONE;
        for (int look = 0; look < days * 24 * 12; look++) {
            Instant now = Instant.parse(from).plus(Duration.ofMinutes(5L * look));
            if (history.isDue(plan, now, ZONE)) {
                history = history.with(new PlanRun(now, false, List.of()));
            }
        }
        return history.runs().stream().map(run -> run.started().toString()).toList();
    }
}
