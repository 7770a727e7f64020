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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.console.vnc.Encoding;
import org.virtloom.connection.console.vnc.VncDisplay;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.console.Area;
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
                    double millis = millisPerUpdate(host, guest, encoding, picture);
                    System.out.printf(
                            "1920x1080 %-10s %-5s %5.1f ms, %4.0f a second%n",
                            content, encoding, millis, 1000 / millis);
                }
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
    private double millisPerUpdate(LabHost host, LabGuest guest, Encoding encoding, Picture picture)
            throws InputException, InterruptedException {
        BlockingQueue<Long> clock = new LinkedBlockingQueue<>();
        Endpoint endpoint = Drivers.endpoint(host.uri(), false, Drivers.environment(home, Map.of()));
        try (Viewer viewer = new Viewer(
                endpoint,
                guest,
                (displays, domain, graphics, listener) -> Viewer.inOnly(encoding)
                        .open(displays, domain, graphics, frame -> {
                            listener.painted(frame);
                            Map<Integer, Area> damage = frame.takeDamage();
                            if (damage.size() == frame.bands().size() && frame.width() == picture.width()) {
                                clock.add(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
                            }
                        }))) {
            viewer.awaitPicture(picture);
            List<Long> readings = new ArrayList<>();
            while (readings.size() <= WARM_UP + UPDATES) {
                readings.add(requireNonNull(clock.poll(1, TimeUnit.MINUTES), "no update came"));
                ((VncDisplay) viewer.display).refresh();
            }
            return (readings.get(WARM_UP + UPDATES) - readings.get(WARM_UP)) / 1e6 / UPDATES;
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
