package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.inventory.Inventory;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.creation.OwnedStorage;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.window.App;
import org.virtloom.tests.window.JobSteps;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.settings.TableLayout;

/** The open window on large fleets: how long connecting takes, and how long the UI thread is held. */
@LabTest
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class ScaleBenchmark {
    private static final int ROUNDS = 100;

    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource({"1, 1000", "1, 1000", "1, 10000", "5, 200", "50, 200"})
    void connectingAndWorking(int hosts, int domains, LabHost lab) throws IOException {
        String uri = lab.testDriverUri(Fleets.write(lab, domains).toString());
        try (App app = App.start(home)) {
            FleetViewModel fleet = app.services().fleet();
            Footprint empty = Footprint.now();
            long start = System.nanoTime();
            app.robot.interact(() -> IntStream.range(0, hosts)
                    .forEach(index -> fleet.include(uri + "#" + index).connect()));
            double listed = secondsUntil(
                    start, () -> fleet.hosts().stream().allMatch(host -> host.is(ConnectionState.CONNECTED)));
            double read = secondsUntil(
                    start,
                    () -> fleet.hosts().stream()
                            .flatMap(host -> host.machines().stream())
                            .allMatch(machine -> machine.outline().isPresent()));
            System.out.printf(
                    "%d × %d domains: listed after %.2f s, all XML read after %.2f s, %.1f MB more heap%n",
                    hosts, domains, listed, read, Footprint.now().heapMegabytes() - empty.heapMegabytes());
            if (hosts * domains == 10_000) {
                work(app);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 1000})
    void roundTripsToTheListAndAClickAmidTheReading(int domains, LabHost lab) throws IOException {
        try (DistantLink link = new DistantLink(lab.port(), Duration.ofSeconds(1));
                App app = App.start(home)) {
            HostViewModel host = App.onFx(() ->
                    app.services().fleet().include("test+tcp://127.0.0.1:" + link.port() + Fleets.write(lab, domains)));
            long start = System.nanoTime();
            Platform.runLater(host::connect);
            double listed = secondsUntil(start, () -> host.is(ConnectionState.CONNECTED));
            long clicked = System.nanoTime();
            JobSteps.behindItsBack(
                            app,
                            "web-00000",
                            (driver, domain) -> new Lifecycle(driver).perform(LifecycleAction.PAUSE, domain))
                    .join();
            System.out.printf(
                    "%d domains at a round trip of 1 s: listed after %.1f s; a click amid the background reads took %.1f s%n",
                    domains, listed, (System.nanoTime() - clicked) / 1e9);
        }
    }

    @Test
    void deletingOnALargeDistantHost(LabHost lab) throws IOException {
        try (DistantLink link = new DistantLink(lab.port(), Duration.ofMillis(300));
                App app = App.start(home)) {
            String uri = "test+tcp://127.0.0.1:" + link.port() + Fleets.writeWithVolumes(lab, 10_000);
            HostViewModel host = App.onFx(() -> app.services().fleet().include(uri));
            Platform.runLater(host::connect);
            secondsUntil(
                    0,
                    () -> host.machines().size() == 10_000
                            && host.machines().stream()
                                    .allMatch(machine -> machine.outline().isPresent()));
            Domain machine = JobSteps.machine(app, "web-00000").domain();
            for (int round = 0; round < 3; round++) {
                long start = System.nanoTime();
                OwnedStorage storage = host.connection()
                        .preview(MachineQueries.ownedStorage(machine), () -> true)
                        .join();
                assertThat(storage.lock("/images/0.qcow2").isEmpty()).isTrue();
                System.out.printf(
                        "10,000 machines and volumes at 300 ms: Delete's check takes %.1f s%n",
                        (System.nanoTime() - start) / 1e9);
            }
            long start = System.nanoTime();
            assertThat(new DeleteMachine(host.connection(), machine, List.of("/images/0.qcow2"))
                            .run(Accepted.ALL)
                            .outcome()
                            .join()
                            .isSuccess())
                    .isTrue();
            System.out.printf(
                    "  the deletion, which reads all of them twice, takes %.1f s%n", (System.nanoTime() - start) / 1e9);
        }
    }

    @Test
    void anHoursWorthOfTicks(LabHost lab) throws IOException {
        AtomicInteger samples = new AtomicInteger();
        try (Driver driver = Drivers.open("test://" + Fleets.write(lab, 1000));
                Inventory inventory = new Inventory(
                        driver,
                        Scheduler.SYSTEM,
                        Duration.ofMillis(10),
                        Map.of(),
                        batch -> samples.addAndGet((int) batch.stream()
                                .filter(Change.Sampled.class::isInstance)
                                .count()))) {
            inventory.start().join();
            for (int ticks : List.of(900, 1800, 2700)) {
                Waits.await().atMost(Duration.ofMinutes(5)).until(() -> samples.get() >= 750 * ticks);
                System.out.printf("after %d ticks on 1000 simulated domains: %s%n", ticks, Footprint.now());
            }
        }
    }

    private static void work(App app) {
        TableView<?> table = app.find("#machines");
        TextField search = app.find("#search");
        app.robot.interact(() ->
                app.services().settings().update(all -> all.withTable(TableLayout.DEFAULT.withDetails(false, false))));
        List<String> typed =
                List.of("w", "we", "web", "web-0", "web-01", "", "52:54", "state:running db", "images/77", "nothing");
        report("search", () -> repeat(app, round -> search.setText(typed.get(round % typed.size()))));
        app.robot.interact(search::clear);
        report("scroll", () -> repeat(app, round -> table.scrollTo(round * 97)));
        report(
                "sort",
                () -> repeat(
                        app,
                        round -> app.services()
                                .settings()
                                .update(all -> all.withTable(new TableLayout(
                                        List.of(),
                                        List.of("name", "state", "cpu", "memory", "host")
                                                .get(round % 5),
                                        round % 2 == 0,
                                        "none",
                                        false,
                                        false)))));
        report("1000 events", () -> {
            List<MachineViewModel> running = App.onFx(() -> app.services().fleet().hosts().stream()
                    .flatMap(host -> host.machines().stream())
                    .filter(machine -> machine.domain().state().isActive())
                    .limit(1000)
                    .toList());
            List<CompletableFuture<Driver>> drivers = App.onFx(() -> running.stream()
                    .map(machine -> machine.connection().read(CompletableFuture::completedFuture))
                    .toList());
            IntStream.range(0, running.size())
                    .forEach(index -> new Lifecycle(drivers.get(index).join())
                            .perform(LifecycleAction.PAUSE, running.get(index).domain()));
            Waits.await()
                    .until(() -> App.onFx(() -> running.stream()
                            .allMatch(machine -> machine.domain().state() == DomainState.PAUSED)));
        });
    }

    private static void repeat(App app, IntConsumer action) {
        for (int round = 0; round < ROUNDS; round++) {
            int number = round;
            app.robot.interact(() -> action.accept(number));
        }
    }

    /** A probe asks for the UI thread every two milliseconds, and notes how long it had to wait. */
    private static void report(String what, Runnable work) {
        List<Double> waits = new CopyOnWriteArrayList<>();
        try (Worker probe = new Worker("probe")) {
            probe.every(Duration.ofMillis(2), () -> {
                long asked = System.nanoTime();
                waits.add(CompletableFuture.supplyAsync(() -> (System.nanoTime() - asked) / 1e6, Platform::runLater)
                        .join());
            });
            work.run();
        }
        List<Double> sorted = waits.stream().sorted().toList();
        System.out.printf(
                "  %s: the UI thread is held %.0f ms at the 99th percentile of %d probes, %.0f ms at most%n",
                what, sorted.get(sorted.size() * 99 / 100), sorted.size(), sorted.get(sorted.size() - 1));
    }

    private static double secondsUntil(long start, Callable<Boolean> condition) {
        Waits.await().pollInterval(Duration.ofMillis(20)).until(() -> App.onFx(condition));
        return (System.nanoTime() - start) / 1e9;
    }
}
