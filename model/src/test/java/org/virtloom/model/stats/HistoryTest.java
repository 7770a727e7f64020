package org.virtloom.model.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistics")
class HistoryTest {
    private static final Series VDA = new Series(Metric.DISK_READS, "vda");
    private static final Series VDB = new Series(Metric.DISK_READS, "vdb");

    private final History history = new History();

    @Test
    void theTotalSumsTheDevicesThatHaveData() {
        history.add(new Sample(1000, Map.of(VDA, 1.0)));
        history.add(new Sample(2000, Map.of(VDA, 2.0, VDB, 5.0)));
        assertThat(history.points(Series.total(Metric.DISK_READS), 0))
                .containsExactly(new Point(1000, 1), new Point(2000, 7));
        assertThat(history.points(VDB, 0)).containsExactly(new Point(1000, Double.NaN), new Point(2000, 5));
        assertThat(history.devices(Metric.DISK_READS)).containsExactly("vda", "vdb");
    }

    @Test
    void anInterruptionLeavesOneGap() {
        history.add(new Sample(1000, Map.of(VDA, 1.0)));
        history.interrupt();
        history.interrupt();
        history.add(new Sample(9000, Map.of(VDA, 1.0)));
        assertThat(history.points(VDA, 0)).extracting(Point::isGap).containsExactly(false, true, false);
    }

    @Test
    void aDayOfSamplesKeepsAnHourAndForgetsRemovedDevices() {
        long day = Duration.ofDays(1).toMillis();
        history.add(new Sample(0, Map.of(VDB, 1.0)));
        for (long time = 2000; time <= day; time += 2000) {
            history.add(new Sample(time, Map.of(VDA, time % 30_000 == 0 ? 15.0 : 0.0)));
        }
        List<Point> points = history.points(VDA, 0);
        assertThat(points)
                .hasSizeLessThanOrEqualTo(History.RECENT_SAMPLES + History.MEANS)
                .isSortedAccordingTo(Comparator.comparing(Point::epochMillis));
        assertThat(day - points.get(0).epochMillis()).isBetween(3_570_000L, 3_630_000L);
        assertThat(points.get(0).value()).isEqualTo(1);
        assertThat(history.devices(Metric.DISK_READS)).containsExactly("vda");
    }
}
