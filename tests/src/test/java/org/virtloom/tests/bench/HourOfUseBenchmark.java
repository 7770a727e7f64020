package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** The resident memory of both programs on 1,000 machines, while a user opens one machine after another. */
@LabTest
class HourOfUseBenchmark {
    private static final Duration USE = Duration.ofMinutes(Long.getLong("virtloom.minutes", 60));
    private static final Duration ROUND = Duration.ofMinutes(1);

    private Map<String, String> desktop;

    @Test
    @Timeout(value = 150, unit = TimeUnit.MINUTES)
    void virtloom(LabHost host, @TempDir Path home) throws IOException {
        try (VirtualDesktop screen = new VirtualDesktop(home)) {
            desktop = screen.variables(home);
            String uri = host.testDriverUri(Fleets.write(host, 1000).toString());
            // The first start builds the program and its archive of classes.
            Contender.virtloom(desktop, "test:///default").close();
            try (Contender ours = Contender.virtloom(desktop, uri)) {
                use("Virtloom", ours, this::useVirtloom);
            }
        }
    }

    @Test
    @Timeout(value = 150, unit = TimeUnit.MINUTES)
    void virtManager(LabHost host, @TempDir Path home) throws IOException {
        try (VirtualDesktop screen = new VirtualDesktop(home)) {
            desktop = screen.variables(home);
            try (Contender theirs = Contender.virtManager(
                    desktop, host.testDriverUri(Fleets.write(host, 1000).toString()))) {
                use("virt-manager", theirs, this::useVirtManager);
            }
        }
    }

    private void use(String who, Contender contender, IntConsumer round) throws IOException {
        Instant start = Instant.now();
        for (int number = 1; number <= USE.dividedBy(ROUND); number++) {
            round.accept(number);
            Instant next = start.plus(ROUND.multipliedBy(number));
            Waits.await()
                    .pollInterval(Duration.ofSeconds(1))
                    .atMost(ROUND.multipliedBy(2))
                    .until(() -> Instant.now().isAfter(next));
            assertThat(contender.isAlive()).isTrue();
            System.out.printf(
                    "%s after %d minutes of use: %.0f MB resident%n", who, number, contender.residentMegabytes());
        }
    }

    /** Finds a machine, opens its window and shows each tab. Every fifth round also shows the host's pages. */
    private void useVirtloom(int round) {
        press("alt+1", "ctrl+f", "ctrl+a");
        xdotool("type", "web-%05d".formatted(round * 5));
        press("Down", "ctrl+o");
        awaitWindows(2);
        press(
                "ctrl+1", "ctrl+2", "ctrl+3", "ctrl+4", "ctrl+5", "ctrl+6", "ctrl+7", "ctrl+8", "ctrl+9", "ctrl+0",
                "ctrl+w");
        awaitWindows(1);
        press("ctrl+f", "ctrl+a", "BackSpace");
        if (round % 5 == 0) {
            press("alt+2", "alt+3", "alt+4", "alt+5", "alt+6", "alt+7", "alt+1");
        }
    }

    /** Opens the next machine's window, and shows its details. */
    private void useVirtManager(int round) {
        xdotool(
                "search",
                "--onlyvisible",
                "--name",
                "^Virtual Machine Manager$",
                "mousemove",
                "--window",
                "%1",
                "150",
                "220",
                "click",
                "1");
        xdotool("key", "--repeat", Integer.toString(round), "Down");
        press("Return");
        awaitWindows(2);
        press("alt+v", "d");
        // With this many machines, it takes seconds to show a page.
        xdotool("sleep", "15", "key", "alt+F4");
        awaitWindows(1);
    }

    // The pauses are the user's pace.
    private void press(String... keys) {
        Stream.of(keys).forEach(key -> xdotool("sleep", "1", "key", key));
    }

    private void awaitWindows(int count) {
        Waits.await()
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(
                        () -> assertThat(Commands.output(Contender.on(desktop, "xprop", "-root", "_NET_CLIENT_LIST"))
                                        .split("0x"))
                                .hasSize(count + 1));
    }

    private void xdotool(String... arguments) {
        Commands.output(Contender.on(
                desktop,
                Stream.concat(Stream.of("xdotool"), Stream.of(arguments)).toArray(String[]::new)));
    }
}
