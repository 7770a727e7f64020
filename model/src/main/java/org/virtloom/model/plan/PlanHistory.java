package org.virtloom.model.plan;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a plan has done.
 *
 * @param runs the latest ones, in the order in which they were made, whatever the clock said
 *
 */
public record PlanHistory(List<PlanRun> runs) {
    public static final PlanHistory NONE = new PlanHistory(List.of());

    private static final int MOST_RUNS = 20;
    /** Clocks are often set back by less than this, so such a step is ignored. */
    private static final Duration DRIFT = Duration.ofHours(1);

    public PlanHistory with(PlanRun run) {
        // Keep only the last cancelled run, so that cancelled runs cannot push the last real run out of the list.
        List<PlanRun> all = Stream.concat(runs.stream().filter(old -> !old.cancelled()), Stream.of(run))
                .toList();
        return new PlanHistory(all.subList(Math.max(0, all.size() - MOST_RUNS), all.size()));
    }

    public Optional<PlanRun> last() {
        return runs.stream().filter(run -> !run.cancelled()).reduce((older, newer) -> newer);
    }

    /**
     * When the next run is due, which is in the past if it was missed. One run replaces any number of missed ones. If
     * the last run is in the future, the clock was set back, and the next run is due now.
     */
    public Instant next(Plan plan, Instant now, ZoneId zone) {
        Instant last = last().map(PlanRun::started).orElse(plan.since());
        Instant latestTrue = now.plus(DRIFT);
        if (last.isAfter(latestTrue)) {
            return now;
        }
        return plan.schedule()
                .after(plan.since().isAfter(last) && !plan.since().isAfter(latestTrue) ? plan.since() : last, zone);
    }

    public boolean isDue(Plan plan, Instant now, ZoneId zone) {
        return !plan.paused() && !next(plan, now, zone).isAfter(now);
    }

    public boolean isOverdue(Plan plan, Instant now, ZoneId zone) {
        return !plan.paused() && next(plan, now, zone).plus(Plan.GRACE).isBefore(now);
    }
}
