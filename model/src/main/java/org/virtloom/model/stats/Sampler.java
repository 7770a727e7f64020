package org.virtloom.model.stats;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Turns one domain's successive readings into samples. A counter that is new or was reset gives a gap, not a spike. */
public final class Sampler {
    private static final double NANOS_PER_SECOND = 1e9;
    private static final long GUEST_REPORT_LIFE_NANOS = Duration.ofMinutes(2).toNanos();

    private @Nullable Reading earlier;
    private long guestReportTime;
    private OptionalLong guestReportSeen = OptionalLong.empty();

    /** Samples a reading; {@code vcpus} is 0 while not known, which leaves out the CPU. */
    public Sample next(Reading reading, long epochMillis, int vcpus) {
        Reading before = earlier != null && earlier.domainId() == reading.domainId() ? earlier : null;
        earlier = reading;
        if (before == null) {
            guestReportSeen = OptionalLong.empty();
            guestReportTime = 0;
        }
        // The report time is missing before the first report and while the domain is busy. So only a changed time
        // proves a new report.
        if (reading.guestReportTime() != 0) {
            if (guestReportTime != 0 && guestReportTime != reading.guestReportTime()) {
                guestReportSeen = OptionalLong.of(reading.nanos());
            }
            guestReportTime = reading.guestReportTime();
        }
        Map<Series, Double> sampled = new HashMap<>();
        reading.values().forEach((series, value) -> {
            double figure = series.metric().isCounter() ? rate(before, reading, series, value) : value;
            if (series.metric() == Metric.CPU) {
                // The time includes the emulator's own threads, so the share can exceed 100 %.
                figure = vcpus > 0 ? Math.min(100, 100 * figure / NANOS_PER_SECOND / vcpus) : Double.NaN;
            } else if (series.metric().isShareOfOneCpu()) {
                // The host's counter grows in steps and the reply is delayed, so the share can exceed 100 %.
                figure = Math.min(100, 100 * figure / NANOS_PER_SECOND);
            }
            if (!Double.isNaN(figure) && (series.metric() != Metric.MEMORY_USED || guestReports(reading))) {
                sampled.put(series, figure);
            }
        });
        return new Sample(epochMillis, sampled);
    }

    // Unless asked to report regularly, a guest reports once at boot, and the host repeats that figure forever.
    private boolean guestReports(Reading reading) {
        return guestReportSeen.isPresent() && reading.nanos() - guestReportSeen.getAsLong() < GUEST_REPORT_LIFE_NANOS;
    }

    private static double rate(@Nullable Reading before, Reading now, Series series, long value) {
        Long start = before == null ? null : before.values().get(series);
        if (before == null || start == null || now.nanos() <= before.nanos()) {
            return Double.NaN;
        }
        boolean reset = Long.compareUnsigned(value, start) < 0 || value - start < 0;
        return reset ? Double.NaN : (value - start) * NANOS_PER_SECOND / (now.nanos() - before.nanos());
    }
}
