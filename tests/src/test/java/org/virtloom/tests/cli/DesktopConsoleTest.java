package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.GuestInput;
import org.virtloom.tests.lab.LabDesktop;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** A real keyboard layout and a real pointer, through X and GTK into the guest. */
@LabTest
@Tag("console")
class DesktopConsoleTest {
    @TempDir
    Path home;

    @Test
    void aGermanKeyboardAndACapturedMouseArriveAsTheyAre(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(
                                host,
                                "desk",
                                "<graphics type='vnc' listen='127.0.0.1'/><input type='mouse' bus='virtio'/>")
                        .boot();
                LabDesktop desktop = new LabDesktop(home)) {
            desktop.start(new ProcessBuilder("openbox"), "openbox");
            desktop.open("-c", host.uri(), "--show-domain-console", "desk");
            GuestInput keys = new GuestInput(guest, "keyboard");
            GuestInput mouse = new GuestInput(guest, "Mouse");
            desktop.run("setxkbmap de");
            Waits.eventually(() -> {
                // Off the middle of the screen, so that the pointer is put back there on its way.
                desktop.run("xdotool search --onlyvisible --name on.*Virtloom mousemove --window %1 530 400");
                desktop.run("xdotool click 1 key space");
                assertThat(keys.events()).isNotEmpty();
            });

            // X numbers keys as Linux does, plus 8: dead acute, E, AltGr+Q, Z, Ö, <, and the right Ctrl.
            desktop.run("xdotool key 21 26 108+24 29 47 94 105");
            Waits.eventually(() -> assertThat(keys.events().stream().filter(event -> event.startsWith("+")))
                    .endsWith("+13", "+18", "+100", "+16", "+21", "+39", "+86", "+97"));

            desktop.run("xdotool mousemove_relative 30 0 click 3");
            mouse.await("rel0=30 +273 -273");
            assertThat(home.resolve("terminal")).content().doesNotContain("Exception");
        }
    }
}
