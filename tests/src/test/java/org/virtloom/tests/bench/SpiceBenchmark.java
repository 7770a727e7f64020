package org.virtloom.tests.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabDesktop;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Viewer;
import org.virtloom.tests.lab.Waits;

/** How fast a SPICE console draws what a real QEMU sends, and how soon a key shows, beside remote-viewer. */
@LabTest
class SpiceBenchmark {
    private static final String SPICE =
            "<graphics type='spice' autoport='yes' listen='127.0.0.1'/><input type='tablet' bus='virtio'/>";
    private static final int WIDTH = 1920;
    private static final int HEIGHT = 1080;
    private static final int WARM_UP = 5;
    private static final int UPDATES = 20;
    private static final int KEYS = 60;
    private static final int PROBE = 300;

    @TempDir
    Path home;

    @Test
    void decoding(LabHost host) throws IOException, InputException {
        LabScreen screen = new LabScreen(host);
        try (LabSsh ssh = new LabSsh(host);
                LabGuest guest = LabGuest.define(host, "decoding", SPICE + screen.device())
                        .boot()) {
            for (String content : List.of("desktop", "photograph")) {
                screen.show(
                        guest,
                        content.equals("desktop")
                                ? LabScreen.desktop(WIDTH, HEIGHT)
                                : LabScreen.photograph(WIDTH, HEIGHT));
                for (String uri : List.of(host.uri(), ssh.netcatUri())) {
                    double millis = millisPerUpdate(guest, uri);
                    System.out.printf(
                            "1920x1080 %-10s SPICE %-3s %5.1f ms, %4.0f a second%n",
                            content, uri.equals(host.uri()) ? "raw" : "LZ", millis, 1000 / millis);
                }
            }
        }
    }

    @Test
    void keyToPixel(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "echo", SPICE).boot()) {
            guest.shell(
                    "chvt 2; (while :; do for colour in 1 4; do printf '\\033[?25l\\033[4%sm\\033[2J' $colour; read -sn1; done; done <>/dev/tty2 >&0 &)");
            try (LabDesktop desktop = new LabDesktop(home).open("-c", host.uri(), "--show-domain-console", "echo")) {
                desktop.focusWindow();
                report("Virtloom", desktop);
            }
            try (LabDesktop desktop = new LabDesktop(home)
                    .open(new ProcessBuilder("remote-viewer", "--title", "Beside", guest.virsh("domdisplay")))) {
                Waits.eventually(
                        () -> desktop.run("xdotool search --onlyvisible --name Beside windowmove 0 0 windowfocus"));
                report("remote-viewer", desktop);
            }
        }
    }
    // The listener runs on the thread that reads and decodes, so that thread's clock is the whole cost.
    private double millisPerUpdate(LabGuest guest, String uri) throws InputException {
        AtomicLong pixels = new AtomicLong();
        AtomicLong clock = new AtomicLong();
        try (Viewer viewer = new Viewer(
                Drivers.endpoint(uri, false, Drivers.environment(home, Map.of())),
                guest,
                (displays, domain, graphics, listener) -> displays.open(domain, graphics, Optional.empty(), frame -> {
                    pixels.addAndGet(changedPixels(frame));
                    clock.set(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
                }))) {
            viewer.display.opened().join();
            scroll(guest, pixels, WARM_UP);
            long pixelsBefore = pixels.get();
            long before = clock.get();
            scroll(guest, pixels, UPDATES);
            return (clock.get() - before) / 1e6 / (pixels.get() - pixelsBefore) * WIDTH * HEIGHT;
        }
    }
    // QEMU sends only what differs, so the picture jumps up and down, by Bochs's register 9, until enough has come.
    private static void scroll(LabGuest guest, AtomicLong pixels, int screens) {
        long goal = pixels.get() + (long) screens * WIDTH * HEIGHT;
        Waits.await().until(() -> {
            guest.shell("r 9 100; sleep 0.2; r 9 0; sleep 0.2");
            return pixels.get() >= goal;
        });
    }

    private static long changedPixels(Framebuffer frame) {
        Area ownRows = new Area(0, Framebuffer.MARGIN, WIDTH, Framebuffer.BAND_ROWS);
        return frame.takeDamage().values().stream()
                .map(ownRows::intersection)
                .mapToLong(area -> (long) area.width() * area.height())
                .sum();
    }

    private static void report(String viewer, LabDesktop desktop) throws IOException {
        Waits.await().until(() -> Set.of(0xa80000, 0x0000a8).contains(desktop.pixelAt(PROBE, PROBE) & 0xf8f8f8));
        desktop.run("xdotool mousemove " + PROBE + " " + 2 * PROBE / 3 + " click 1");
        desktop.runFor(Duration.ofSeconds(5));
        Random pauses = new Random(1);
        List<Long> times = new ArrayList<>();
        for (int key = 0; key < WARM_UP + KEYS; key++) {
            int before = desktop.pixelAt(PROBE, PROBE);
            long start = System.nanoTime();
            desktop.run("xdotool key --delay 0 a");
            Waits.await().pollInterval(Duration.ofMillis(1)).until(() -> desktop.pixelAt(PROBE, PROBE) != before);
            times.add((System.nanoTime() - start) / 1_000_000);
            // QEMU looks at the screen every 30 ms, and the keys must not fall in step with that.
            desktop.runFor(Duration.ofMillis(150 + pauses.nextInt(100)));
        }
        List<Long> sorted = times.stream().skip(WARM_UP).sorted().toList();
        System.out.printf(
                "key to pixel, %-13s median %3d ms, nine in ten within %3d ms%n",
                viewer, sorted.get(KEYS / 2), sorted.get(KEYS * 9 / 10));
    }
}
