package org.virtloom.ui.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Point;
import org.virtloom.model.stats.Resolution;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Series;
import org.virtloom.model.stats.Timeline;
import org.virtloom.model.text.Text;

@Tag("performance")
class ChartRecorderTest {
    private static final UUID WEB = UUID.randomUUID();
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    @TempDir
    Path home;

    private final List<Text> warnings = new ArrayList<>();

    @Test
    void aRestartKeepsTheMeansWithTheDevicesAddedUpAndAGapBetween() throws IOException {
        record(0, 10, 20);
        record(30, 33, 60);

        Timeline minutes = read(Resolution.MINUTE);
        assertThat(measured(minutes, Metric.CPU))
                .hasSize(13)
                .containsEntry(10L, 20.0)
                .containsEntry(31L, 60.0);
        assertThat(measured(minutes, Metric.DISK_READS)).containsEntry(1L, 40.0);
        assertThat(measured(minutes, Metric.MEMORY_USED)).isEmpty();
        assertThat(minutes.between(at(9).toEpochMilli(), at(31).toEpochMilli()).points(Metric.CPU))
                .extracting(Point::isGap)
                .containsExactly(false, true, true, false);
        // The step that has not ended yet is present at a finer resolution.
        assertThat(measured(read(Resolution.FIVE_MINUTES), Metric.CPU).keySet())
                .containsExactly(5L, 10L, 31L, 32L, 33L);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aMonthIsKeptInAFileThatDoesNotGrow() throws IOException {
        record(0, 2, 99);
        long size = folder().bytes();
        for (int day = 1; day <= 35; day++) {
            record(day * 1440, day * 1440 + 2, day);
        }

        assertThat(folder().bytes()).isEqualTo(size).isLessThan(100_000);
        assertThat(measured(read(Resolution.TWO_HOURS), Metric.CPU).values().stream()
                        .distinct())
                .containsExactlyElementsOf(IntStream.rangeClosed(4, 35)
                        .mapToObj(day -> (double) day)
                        .toList());
        assertThat(measured(read(Resolution.HALF_HOUR), Metric.CPU).values().stream()
                        .distinct())
                .hasSize(8);
    }

    @Test
    void theSlowestPollLeavesNoGaps() {
        History history = new History();
        for (long second = 0; second < 1800; second += 65) {
            history.add(sample(START.plusSeconds(second), 1));
        }
        assertThat(history.minutes(0).rows()).hasSize(30);
    }

    @Test
    void aMigratedMachineHasOneHistoryBeforeAndAfterItIsWritten() throws IOException {
        History source = history(0, 3, 10);
        History destination = history(3, 5, 50);
        ChartRecorder recorder = new ChartRecorder(folder());
        recorder.follow(Map.of(source, WEB));
        recorder.follow(Map.of(destination, WEB));

        assertThat(measured(recorder.read(WEB, destination, Resolution.MINUTE), Metric.CPU)
                        .values())
                .containsExactly(10.0, 10.0, 10.0, 50.0, 50.0);
        recorder.write(at(5));
        assertThat(measured(read(Resolution.MINUTE), Metric.CPU).values())
                .containsExactly(10.0, 10.0, 10.0, 50.0, 50.0);
    }

    @Test
    void twoCopiesThatWatchOneMachineStoreEachMinuteOnce() throws IOException {
        History history = history(0, 10, 30);
        List<ChartRecorder> copies = List.of(new ChartRecorder(folder()), new ChartRecorder(folder()));
        copies.forEach(copy -> copy.follow(Map.of(history, WEB)));
        for (int minute = 1; minute <= 10; minute++) {
            copies.get(minute % 2).write(at(minute));
        }

        assertThat(measured(read(Resolution.MINUTE), Metric.CPU).values())
                .hasSize(10)
                .containsOnly(30.0);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 50_000, -1, -5000})
    void aDamagedFileIsSetAsideAndTheHistoryStartsAgain(int place) throws IOException {
        record(0, 5, 20);
        byte[] bytes = Files.readAllBytes(file());
        if (place < 0) {
            bytes = Arrays.copyOf(bytes, -place - 1);
        } else {
            bytes[place] ^= 4;
        }
        Files.write(file(), bytes);
        record(5, 7, 40);

        assertThat(measured(read(Resolution.MINUTE), Metric.CPU).values()).containsExactly(40.0, 40.0);
        assertThat(warnings).extracting(Text::key).containsExactly("performance.history.damaged");
        assertThat((Path) warnings.get(0).arguments().get(0)).hasBinaryContent(bytes);
    }

    @Test
    void aNewerFormatIsLeftAlone() throws IOException {
        record(0, 5, 20);
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file())).putInt(4, CheckedFile.VERSION + 1);
        CRC32 checksum = new CRC32();
        checksum.update(bytes.array(), 0, 4092);
        Files.write(file(), bytes.putInt(4092, (int) checksum.getValue()).array());
        record(5, 7, 40);

        assertThat(read(Resolution.MINUTE).rows()).isEmpty();
        assertThat(file()).hasBinaryContent(bytes.array());
        assertThat(warnings).extracting(Text::key).containsOnly("performance.history.newer");
    }

    @Test
    void aClockThatWasSetBackLosesNothingAndIsTold() throws IOException {
        record(100, 102, 20);
        record(0, 2, 40);

        assertThat(measured(read(Resolution.MINUTE), Metric.CPU).values()).containsExactly(20.0, 20.0);
        assertThat(warnings).extracting(Text::key).containsExactly("performance.history.ahead");
    }

    @Test
    void whatCouldNotBeWrittenIsWrittenTheNextTime() throws IOException {
        Files.writeString(home.resolve("charts"), "in the way");
        ChartRecorder recorder = new ChartRecorder(folder());
        recorder.follow(Map.of(history(0, 3, 10), WEB));
        recorder.follow(Map.of());
        assertThatThrownBy(() -> recorder.write(at(5))).isInstanceOf(IOException.class);

        Files.delete(home.resolve("charts"));
        recorder.write(at(10));
        assertThat(measured(read(Resolution.MINUTE), Metric.CPU)).hasSize(3);
    }

    @Test
    void expiringAndClearingRemoveOnlyHistories() throws IOException {
        record(0, 2, 20);
        Path note = Files.writeString(file().resolveSibling("notes.chart"), "mine");
        Files.setLastModifiedTime(file(), FileTime.from(START));
        folder().expire(START.plus(Duration.ofDays(30)));
        assertThat(file()).exists();
        folder().expire(START.plus(Duration.ofDays(32)));
        assertThat(file()).doesNotExist();

        record(0, 2, 20);
        folder().clear();
        assertThat(folder().bytes()).isZero();
        assertThat(note).hasContent("mine");
    }

    /** One run of the program, from one minute to another. */
    private void record(int from, int to, double value) throws IOException {
        ChartRecorder recorder = new ChartRecorder(folder());
        recorder.follow(Map.of(history(from, to, value), WEB));
        recorder.write(at(to));
    }

    private static History history(int from, int to, double value) {
        History history = new History();
        for (Instant time = at(from); time.isBefore(at(to)); time = time.plusSeconds(10)) {
            history.add(sample(time, value));
        }
        return history;
    }

    private static Sample sample(Instant time, double value) {
        return new Sample(
                time.toEpochMilli(),
                Map.of(
                        Series.total(Metric.CPU),
                        value,
                        new Series(Metric.DISK_READS, "vda"),
                        value,
                        new Series(Metric.DISK_READS, "vdb"),
                        value));
    }

    /** The values by the minute at which they end. */
    private static Map<Long, Double> measured(Timeline timeline, Metric metric) {
        Map<Long, Double> values = new LinkedHashMap<>();
        timeline.points(metric).stream()
                .filter(point -> !point.isGap())
                .forEach(point -> values.put((point.epochMillis() - START.toEpochMilli()) / 60_000, point.value()));
        return values;
    }

    private Timeline read(Resolution resolution) throws IOException {
        return folder().read(WEB, resolution);
    }

    private ChartFolder folder() {
        return new ChartFolder(home.resolve("charts"), warnings::add);
    }

    private Path file() {
        return home.resolve("charts/" + WEB + ".chart");
    }

    private static Instant at(int minute) {
        return START.plusSeconds(60L * minute);
    }
}
