package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.stats.Resolution;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Timeline;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.charts.ChartFolder;
import org.virtloom.ui.fleet.charts.ChartHistoryViewModel;

/** What the stored charts of 1,000 machines cost: room on the disk, time at the start, and CPU while idle. */
@LabTest
@Timeout(value = 40, unit = TimeUnit.MINUTES)
class ChartsBenchmark {
    private static final int MACHINES = 1000;
    private static final int RUNS = 7;
    private static final Duration SETTLE = Duration.ofSeconds(45);
    private static final Duration SPAN = Duration.ofMinutes(2L * ChartHistoryViewModel.MINUTES_BETWEEN_WRITES);

    @TempDir
    Path home;

    private ChartFolder folder;
    private VirtualDesktop screen;
    private Map<String, String> on;
    private Map<String, String> off;

    @BeforeEach
    void prepare() throws IOException {
        folder = new ChartFolder(home.resolve("on/state/virtloom/charts"), warning -> {
            throw new AssertionError(warning.toString());
        });
        fill(folder);
        writeSettings("on", true);
        writeSettings("off", false);

        screen = new VirtualDesktop(home);
        on = screen.variables(home.resolve("on"));
        off = screen.variables(home.resolve("off"));
    }

    @AfterEach
    void closeDesktop() {
        screen.close();
    }

    @Test
    void idlingWithAFullMonthAndSwitchedOff() throws IOException {
        Instant before = Instant.now();
        idle();
        // libvirt's test driver gives figures only for the machines on screen, and this is one of them.
        assertThat(folder.read(Fleets.uuid(8), Resolution.MINUTE)
                        .between(before.toEpochMilli(), Long.MAX_VALUE)
                        .rows())
                .filteredOn(row -> !row.values().isEmpty())
                .hasSizeGreaterThan(ChartHistoryViewModel.MINUTES_BETWEEN_WRITES);
    }

    @Test
    void writingAllHistories() throws IOException {
        int minutes = ChartHistoryViewModel.MINUTES_BETWEEN_WRITES;
        long start = Timeline.endOfMinute(System.currentTimeMillis());
        Random random = new Random(2);
        for (long round = 0; round < 3; round++) {
            Timeline news = new Timeline(LongStream.range(round * minutes, (round + 1) * minutes)
                    .mapToObj(minute ->
                            Timeline.row(start + minute * Timeline.MINUTE_MILLIS, metric -> 100 * random.nextDouble()))
                    .toList());
            long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            folder.append(IntStream.range(0, MACHINES).boxed().collect(Collectors.toMap(Fleets::uuid, index -> news)));
            double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before) / 1e9;
            System.out.printf(
                    "writing %d histories: %.2f s of CPU, or %.2f %% of a core%n",
                    MACHINES, seconds, 100 * seconds / (60 * minutes));
        }
        assertThat(folder.read(Fleets.uuid(MACHINES - 1), Resolution.MINUTE)
                        .between(start, Long.MAX_VALUE)
                        .rows())
                .isNotEmpty();
        System.out.printf("size, %d machines with a full month: %.1f MB%n", MACHINES, folder.bytes() / 1e6);
    }

    // The files are not compressed, so one machine's month serves for all.
    private static void fill(ChartFolder folder) throws IOException {
        long end = Timeline.endOfMinute(System.currentTimeMillis()) - Timeline.MINUTE_MILLIS;
        Random random = new Random(1);
        List<Sample> month = LongStream.rangeClosed(
                        -Resolution.TWO_HOURS.reach().toMinutes(), 0)
                .mapToObj(minute ->
                        Timeline.row(end + minute * Timeline.MINUTE_MILLIS, metric -> 100 * random.nextDouble()))
                .toList();
        folder.append(Map.of(Fleets.uuid(0), new Timeline(month)));
        for (int index = 1; index < MACHINES; index++) {
            Files.copy(
                    folder.path().resolve(Fleets.uuid(0) + ".chart"),
                    folder.path().resolve(Fleets.uuid(index) + ".chart"));
        }
    }

    // The median drops a first start that builds.
    @Test
    void launchingWithAFullMonthAndSwitchedOff() throws IOException {
        double[][] cpu = new double[2][RUNS];
        double[][] clock = new double[2][RUNS];
        for (int run = 0; run < 2 * RUNS; run++) {
            try (LabHost host = LabHost.start();
                    Contender contender = Contender.virtloom(run % 2 == 0 ? on : off, fleetOn(host))) {
                cpu[run % 2][run / 2] = contender.cpu().toMillis() / 1000.0;
                clock[run % 2][run / 2] = contender.launchSeconds;
            }
        }
        System.out.printf(
                "launch: on %.2f s of CPU in %.2f s, off %.2f s of CPU in %.2f s%n",
                median(cpu[0]), median(clock[0]), median(cpu[1]), median(clock[1]));
    }

    /** Both run at once, so that the machine's changing speed is the same for them.  */
    private void idle() throws IOException {
        try (LabHost host = LabHost.start();
                Contender keeping = Contender.virtloom(on, fleetOn(host));
                Contender other = Contender.virtloom(off, fleetOn(host))) {
            keeping.cpuOver(SETTLE);
            Duration thread = keeping.cpuOf("charts");
            Duration otherBefore = other.cpu();
            double share = keeping.cpuOver(SPAN);
            System.out.printf(
                    "idle: on %.2f %% of a core, of which its thread %.2f %%, %.0f MB resident; off %.2f %%, %.0f MB%n",
                    share,
                    percent(keeping.cpuOf("charts").minus(thread)),
                    keeping.residentMegabytes(),
                    percent(other.cpu().minus(otherBefore)),
                    other.residentMegabytes());
        }
    }

    private void writeSettings(String copy, boolean keepCharts) throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve(copy + "/config/virtloom")).resolve("settings.json"),
                "{\"version\": 1, \"keepCharts\": " + keepCharts + "}");
    }

    private static String fleetOn(LabHost host) {
        return host.testDriverUri(Fleets.writeWithUuids(host, MACHINES).toString());
    }

    private static double percent(Duration used) {
        return 100.0 * used.toMillis() / SPAN.toMillis();
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
