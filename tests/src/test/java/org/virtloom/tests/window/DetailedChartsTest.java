package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import javafx.scene.Node;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.robot.Motion;
import org.testfx.util.WaitForAsyncUtils;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Timeline;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.charts.ChartFolder;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.performance.ChartCard;
import org.virtloom.ui.machine.performance.CpuCard;
import org.virtloom.ui.machine.performance.ExportViewModel;
import org.virtloom.ui.machine.performance.PerformanceView;

@Tag("performance")
@Tag("slow")
class DetailedChartsTest {
    private static final String HOST = "test://" + Lab.PROJECT.resolve("tests/src/test/resources/many-cpus.xml");
    private static final String WIDE = "00000000-0000-4000-8000-000000000001";

    @TempDir
    Path home;

    @Test
    void aLargeSimulatedHostShowsEveryFigure() {
        try (App app = App.start(home, false, HOST, WIDE, DetailTab.PERFORMANCE)) {
            app.click("Detailed");
            app.awaitText("#chart-vcpus", "Mean of 96 vCPUs", "Used", "Steal", "%");
            app.awaitText("#chart-host_cpus", "Busiest of 300");
            app.awaitText("#chart-halt_polling", "Succeeded", "Failed", "ms/s");
            app.awaitText("#chart-cache", "Occupied", "MiB");
            app.choose("#memory_bandwidth-choice", "Bandwidth: vCPU 0-95");
            app.awaitText("#chart-memory_bandwidth", "vCPU 0-95", "Total", "Local", "iB/s");
            assertThat(app.text("#performance")).doesNotContain("not report");

            Node grid = app.find("#chart-host_cpus .cpu-grid");
            app.robot.moveTo(App.onFx(() -> grid.localToScreen(3, 3)), Motion.DIRECT);
            eventually(() ->
                    assertThat(app.text("#chart-host_cpus .chart-subject")).isEqualTo("CPU 0"));
            app.robot.interact(grid::requestFocus).type(KeyCode.RIGHT, 2);
            eventually(() ->
                    assertThat(app.text("#chart-host_cpus .chart-subject")).isEqualTo("CPU 2"));

            app.choose("#vcpu-choice", "vCPU 95");
            app.awaitText("#chart-vcpu", "vCPU 95", "Used", "Steal");
            assertThat(app.shows("#chart-vcpus")).isFalse();

            app.awaitText("#chart-dirty_rate", "Not measured yet");
            app.click("#measure-dirty-rate");
            app.awaitText("#chart-dirty_rate", "MiB/s", "measurement of 2 s");
        }
    }

    @Test
    void detailsFollowTheSelectionAndAreReadOnlyWhileInView() throws IOException {
        try (App app = App.connectedTo(home, HOST)) {
            app.select("=wide, \"big\"");
            app.click("#tab-performance");
            app.click("Detailed");
            app.awaitText("#chart-vcpus", "Mean of 96");
            app.choose("#vcpu-choice", "vCPU 95");
            app.select("small");
            app.awaitText("#chart-vcpus", "Mean of 2 vCPUs");

            List<Instant[]> away = new ArrayList<>();
            for (List<String> trip : List.of(
                    List.of("#page .toggle-button", "Detailed"), List.of("#tab-overview", "#tab-performance"))) {
                app.click(trip.get(0));
                WaitForAsyncUtils.waitForFxEvents();
                Instant left = Instant.now();
                awaitPoll(app);
                awaitPoll(app);
                away.add(new Instant[] {left.plusMillis(2), Instant.now()});
                app.click(trip.get(1));
                app.awaitText("#chart-vcpus", "Mean of 2 vCPUs");
            }
            List<String> lines = Files.readAllLines(export(app, "csv", home.resolve("small.csv")));
            assertThat(lines.get(0))
                    .contains("vCPU 1 steal (%)", "Host CPU 299 used (%)")
                    .doesNotContain("vCPU 2 ");
            assertThat(lines.stream().skip(1).map(line -> Instant.parse(line.split(",")[0])))
                    .isNotEmpty()
                    .noneMatch(time -> away.stream().anyMatch(span -> time.isAfter(span[0]) && time.isBefore(span[1])));
            assertThat(lines).anyMatch(line -> line.matches(".*\"small\",+"));
            assertThat(App.onFx(() -> selected(app).history().devices(Metric.VCPU_TIME)))
                    .isEmpty();

            app.menu("machine", "force-off");
            app.click("#confirm");
            app.awaitText("#chart-host_cpus", "not running");
            app.awaitText("#chart-dirty_rate", "not running");
            assertThat(app.isEnabled("#measure-dirty-rate")).isFalse();
            app.click("#start");
            app.awaitText("#chart-host_cpus", "Busiest of 300");
        }
    }

    @Test
    void exportsAreWrittenOnlyWhereChosenAndFailuresAreExplained() throws IOException {
        try (App app = App.start(home, false, HOST, WIDE, DetailTab.PERFORMANCE)) {
            app.awaitText("#chart-disk_bytes", "Read", "/s");
            List<String> suggested = new CopyOnWriteArrayList<>();
            choose(app, "csv", (format, name) -> {
                suggested.add(name);
                return Optional.empty();
            });
            eventually(() -> assertThat(suggested).singleElement().asString().matches("wide-big-[-0-9]+\\.csv"));
            assertThat(App.onFx(() -> app.services().jobs().all().size())).isZero();

            Path neighbour = Files.writeString(home.resolve("figures.csv"), "precious");
            List<String> lines = Files.readAllLines(export(app, "csv", home.resolve("figures")));
            assertThat(neighbour).hasContent("precious");
            assertThat(lines.get(0))
                    .startsWith("\"Time\",\"Machine\",\"CPU used (%)\"")
                    .contains("Disk vda read (B/s)");
            assertThat(lines.get(lines.size() - 1)).matches("[-0-9T:.]+Z,\"'=wide, \"\"big\"\"\"(,[0-9.]*)+");

            BufferedImage picture =
                    ImageIO.read(export(app, "png", home.resolve("charts.png")).toFile());
            assertThat(picture.getWidth()).isGreaterThan(600);
            assertThat(picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth()))
                    .as("the second line's colour")
                    .contains(0xffe8730c);
            assertThat(app.shows(".export-caption")).isFalse();

            Path nowhere = home.resolve("gone/charts.png");
            choose(app, "png", (format, name) -> Optional.of(nowhere));
            app.awaitText("#jobs", "Could not write " + nowhere, "its folder does not exist");
        }
    }

    @Test
    @LabTest
    void aRealGuestShowsWhatVirshShowsAndSaysWhatIsMissing(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "detailed").boot();
                App app = App.start(home, false, host.uri(), guest.name(), DetailTab.PERFORMANCE)) {
            app.click("Detailed");
            CpuCard vcpus = app.find("#chart-vcpus");
            eventually(() -> assertThat(App.onFx(vcpus::cpus))
                    .singleElement()
                    .matches(cpu -> cpu.used() < 20 && cpu.steal() >= 0));
            guest.shell(
                    "(while true; do dd if=/dev/urandom of=/tmp/churn bs=1M count=16 conv=notrunc 2>/dev/null; done &)");
            // On a busy host, the time that the vCPU does not get is steal time.
            eventually(() ->
                    assertThat(App.onFx(vcpus::cpus)).singleElement().matches(cpu -> cpu.used() + cpu.steal() > 70));

            String domstats = guest.virsh("domstats");
            Map.of(
                            "halt_polling",
                            "cpu.haltpoll",
                            "cache",
                            "cpu.cache.monitor.0",
                            "memory_bandwidth",
                            "memory.bandwidth.monitor.0")
                    .forEach((chart, figure) -> assertThat(
                                    app.text("#chart-" + chart).contains("does not report"))
                            .as(chart)
                            .isEqualTo(!domstats.contains(figure)));
            boolean accounted = Commands.run(host.asOwner(
                                    List.of("virsh", "-c", host.uri(), "cpu-stats", guest.name(), "--start", "0")))
                            .status()
                    == 0;
            app.awaitText("#chart-host_cpus", accounted ? "Busiest of" : "needs the CPU accounting");

            app.click("#measure-dirty-rate");
            app.awaitText("#chart-dirty_rate", "measurement of 2 s");
            String mebibytes = guest.virsh("domstats", "--dirtyrate")
                    .replaceFirst("(?s).*dirtyrate.megabytes_per_second=(\\d+).*", "$1");
            app.awaitText("#chart-dirty_rate .big-figure", Units.bytesPerSecond(Long.parseLong(mebibytes) << 20));
            app.click("#toggle-jobs");
            app.click("#copy-virsh");
            assertThat(app.clipboard()).endsWith("domdirtyrate-calc detailed --seconds 2");
            Commands.output(host.asOwner(List.of("sh", "-c", app.clipboard())));

            guest.virsh("setvcpus", "2", "--live");
            app.awaitText("#chart-vcpus", "Mean of 2 vCPUs");
        }
    }

    private static MachineViewModel selected(App app) {
        return (MachineViewModel)
                ((TableView<?>) App.visible("#machines").findFirst().orElseThrow())
                        .getSelectionModel()
                        .getSelectedItem();
    }

    private static void awaitPoll(App app) {
        Sample seen = App.onFx(() -> selected(app).sample().getValue());
        eventually(() ->
                assertThat(App.onFx(() -> selected(app).sample().getValue())).isNotEqualTo(seen));
    }

    private static Path export(App app, String format, Path file) {
        choose(app, format, (kind, name) -> Optional.of(file));
        eventually(() -> assertThat(App.onFx(() -> app.services().jobs().all().stream()
                        .map(job -> job.text().getValue())
                        .toList()))
                .contains("Saved as " + file));
        return file;
    }

    private static void choose(App app, String format, ExportViewModel.Chooser chooser) {
        PerformanceView view = app.find("#performance");
        app.robot.interact(() -> view.setChooser(chooser));
        app.click("#export");
        app.click("#menu-export-" + format);
    }

    @Test
    void theSummaryOutlivesARestartUntilItIsCleared() throws IOException {
        Path folder = home.resolve(".local/state/virtloom/charts");
        Instant earlier = Instant.now().minus(Duration.ofDays(3)).truncatedTo(ChronoUnit.DAYS);
        new ChartFolder(folder, warning -> {})
                .append(Map.of(
                        UUID.fromString(WIDE),
                        new Timeline(List.of(Timeline.row(earlier.toEpochMilli(), metric -> 77)))));
        try (App app = App.start(home, false, HOST, WIDE, DetailTab.PERFORMANCE)) {
            app.awaitText("#chart-disk_bytes", "Read", "/s");
        }
        assertThat(folder.resolve("00000000-0000-4000-8000-000000000002.chart")).exists();

        try (App app = App.start(home, false, HOST, WIDE, DetailTab.PERFORMANCE)) {
            app.choose("#range", "Last week");
            ChartCard cpu = app.find("#chart-cpu");
            Callable<Boolean> showsEarlier =
                    () -> IntStream.range(0, cpu.dataset().getItemCount(0))
                            .anyMatch(item -> cpu.dataset().getXValue(0, item) == earlier.toEpochMilli()
                                    && cpu.dataset().getYValue(0, item) == 77);
            eventually(() -> assertThat(App.onFx(showsEarlier)).isTrue());
            assertThat(Files.readString(export(app, "csv", home.resolve("week.csv"))))
                    .contains("\"All disks read (B/s)\"", earlier.toString().replace("Z", ".000Z"), ",77,77,");

            app.runMenuItem("pause");
            app.awaitText("#chart-events", "Pause =wide");

            app.runMenuItem("preferences");
            app.click("#keep-charts");
            app.click("#clear-charts");
            app.click("#confirm");
            app.awaitText("#charts-size", "Nothing stored");
            eventually(() -> assertThat(App.onFx(showsEarlier)).isFalse());
            app.awaitText("#history-note", "not stored");
        }
        assertThat(folder).isDirectoryNotContaining("glob:**.chart");
    }
}
