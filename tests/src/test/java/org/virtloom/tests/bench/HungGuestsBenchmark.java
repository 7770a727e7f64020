package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.window.App;
import org.virtloom.tests.window.JobSteps;
import org.virtloom.ui.fleet.MachineViewModel;

/** Stops the QEMUs of ten guests at once, at a round trip of 50 ms, and times what is asked of the host meanwhile. */
@LabTest
class HungGuestsBenchmark {
    private static final int HUNG = 10;

    @TempDir
    Path home;

    @Test
    void actionsBesideTenHungGuests() throws IOException {
        try (LabHost host = LabHost.start();
                DistantLink link = new DistantLink(host.port(), Duration.ofMillis(50));
                App app = App.connectedTo(home, "qemu+tcp://127.0.0.1:" + link.port() + "/session")) {
            List<String> names = IntStream.range(0, HUNG)
                    .mapToObj(number -> "hung-" + number)
                    .toList();
            Stream.concat(names.stream(), Stream.of("healthy"))
                    .forEach(name -> new DiskGuest(host, name).virsh("start"));
            List<MachineViewModel> machines =
                    names.stream().map(name -> JobSteps.machine(app, name)).toList();
            app.select("healthy");
            Waits.await()
                    .until(() -> App.onFx(() -> machines.stream().noneMatch(each -> Double.isNaN(each.diskRate()))));
            for (String name : names) {
                host.hang(name);
            }
            long began = System.nanoTime();
            List<Long> actions = new ArrayList<>();
            Waits.await().until(() -> {
                actions.add(pauseAndResume(app));
                return App.onFx(() -> machines.stream().allMatch(MachineViewModel::isHung));
            });
            System.out.printf("all ten are marked after %d ms%n", millisSince(began));
            report("Pause or Resume while they are being found", actions);
            report(
                    "Pause or Resume afterwards",
                    Stream.generate(() -> pauseAndResume(app)).limit(20).toList());

            began = System.nanoTime();
            host.virsh("destroy", names.get(0));
            System.out.printf("virsh forces one off in %d ms%n", millisSince(began));
            System.out.printf("Force off of one takes %d ms%n", forceOff(app, names.subList(1, 2)));
            System.out.printf(
                    "Force off of the other eight together takes %d ms%n", forceOff(app, names.subList(2, HUNG)));
        }
    }

    /** The longer of the two. */
    private static long pauseAndResume(App app) {
        return Stream.of(LifecycleAction.PAUSE, LifecycleAction.RESUME)
                .mapToLong(action -> perform(app, action, List.of("healthy")))
                .max()
                .orElseThrow();
    }

    private static long forceOff(App app, List<String> names) {
        return perform(app, LifecycleAction.FORCE_OFF, names);
    }

    private static long perform(App app, LifecycleAction action, List<String> names) {
        long began = System.nanoTime();
        List<Outcome<Done>> outcomes = Futures.all(names.stream()
                        .map(name -> JobSteps.machine(app, name))
                        .map(machine -> App.onFx(() -> new ChangePower(machine.connection(), machine.domain(), action))
                                .run(Accepted.NONE)
                                .outcome())
                        .toList())
                .join();
        assertThat(outcomes).allMatch(Outcome::isSuccess);
        return millisSince(began);
    }

    private static void report(String what, List<Long> millis) {
        List<Long> sorted = millis.stream().sorted().toList();
        System.out.printf(
                "%s: median %d ms, longest %d ms, of %d%n",
                what, sorted.get(sorted.size() / 2), sorted.get(sorted.size() - 1), sorted.size());
    }

    private static long millisSince(long nanos) {
        return (System.nanoTime() - nanos) / 1_000_000;
    }
}
