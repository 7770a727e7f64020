package org.virtloom.tests.bench;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.console.vnc.Encoding;
import org.virtloom.connection.console.vnc.VncDisplay;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabDesktop;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Viewer;

/** The cost of a console in CPU time, on what a real QEMU sends. */
@LabTest
class ConsoleBenchmark {
    private static final String VNC = "<graphics type='vnc' autoport='yes' listen='127.0.0.1'/>";
    private static final long SLOW_LINK = 1_250_000;
    private static final int WARM_UP = 5;
    private static final int UPDATES = 20;
    private static final Duration SETTLE = Duration.ofSeconds(20);
    private static final Duration SPAN = Duration.ofSeconds(30);

    @TempDir
    Path home;

    @Test
    void decoding(LabHost host) throws IOException, InputException, InterruptedException {
        LabScreen screen = new LabScreen(host);
        try (LabGuest guest =
                LabGuest.define(host, "decoding", VNC + screen.device()).boot()) {
            for (String content : List.of("desktop", "photograph")) {
                Picture picture =
                        content.equals("desktop") ? LabScreen.desktop(1920, 1080) : LabScreen.photograph(1920, 1080);
                screen.show(guest, picture);
                for (Encoding encoding : List.of(Encoding.RAW, Encoding.TIGHT, Encoding.ZRLE)) {
                    measure(content + ", " + encoding, host, guest, Viewer.inOnly(encoding), new AtomicLong());
                }
                AtomicLong received = new AtomicLong();
                measure(content + ", slow link", host, guest, Viewer.overNarrowLink(SLOW_LINK, received), received);
            }
        }
    }

    @Test
    void idling(LabHost host) throws IOException {
        LabScreen screen = new LabScreen(host);
        try (LabGuest guest =
                LabGuest.define(host, "idling", VNC + screen.device()).boot()) {
            try (LabDesktop desktop =
                    new LabDesktop(home).open("-c", host.uri(), "--show-domain", "idling", "--tab", "devices")) {
                report("no console", desktop);
            }
            try (LabDesktop desktop = new LabDesktop(home).open("-c", host.uri(), "--show-domain-console", "idling")) {
                report("text, blinking cursor", desktop);
                screen.show(guest, LabScreen.desktop(1920, 1080));
                report("1920x1080 desktop", desktop);
                assertThat(guest.virsh("qemu-monitor-command", "--hmp", "info vnc"))
                        .contains("Client: 127.0.0.1");
            }
        }
    }

    // The listener runs on the thread that reads and decodes, so that thread's clock is the whole cost.
    private void measure(String what, LabHost host, LabGuest guest, Viewer.Opener opener, AtomicLong received)
            throws InputException, InterruptedException {
        record Reading(long cpuNanos, long bytes) {}
        BlockingQueue<Reading> updates = new LinkedBlockingQueue<>();
        Endpoint endpoint = Drivers.endpoint(host.uri(), false, Drivers.environment(home, Map.of()));
        try (Viewer viewer = new Viewer(
                endpoint,
                guest,
                (displays, domain, graphics, listener) -> opener.open(displays, domain, graphics, frame -> {
                    if (frame.takeDamage().size() == frame.bands().size()) {
                        updates.add(new Reading(
                                ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime(), received.get()));
                    }
                }))) {
            List<Reading> readings = new ArrayList<>();
            while (readings.size() <= WARM_UP + UPDATES) {
                readings.add(requireNonNull(updates.poll(1, TimeUnit.MINUTES), "no update came"));
                ((VncDisplay) viewer.display).refresh();
            }
            Reading first = readings.get(WARM_UP);
            Reading last = readings.get(WARM_UP + UPDATES);
            System.out.printf(
                    "1920x1080 %-22s %4.0f a second%n", what, 1e9 * UPDATES / (last.cpuNanos - first.cpuNanos));
            if (last.bytes > 0) {
                System.out.printf(
                        "  %d kB exact, and %d kB while it moves%n",
                        readings.get(0).bytes / 1000, (last.bytes - first.bytes) / UPDATES / 1000);
            }
        }
    }

    private static void report(String what, LabDesktop desktop) {
        desktop.focusWindow();
        desktop.runFor(SETTLE);
        Duration before = desktop.cpuTime();
        desktop.runFor(SPAN);
        System.out.printf(
                "idle, %-22s %.2f %% of a core%n",
                what, 100.0 * desktop.cpuTime().minus(before).toMillis() / SPAN.toMillis());
    }
}
