package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.LabDesktop;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** {@code --show-systray} on a real X server, with and without a tray. */
@LabTest
@Tag("switching")
class TrayTest {
    private static final String MANAGER = "^Virtloom$";
    private static final int ICON_BLUE = 0x1f5fd1;

    @TempDir
    Path home;

    @Test
    void itsMenuStartsAMachineAndTheWindowComesWhenTheTrayGoes() throws IOException {
        try (LabHost host = LabHost.start();
                LabGuest guest = LabGuest.define(host, "in_tray");
                LabDesktop desktop = new LabDesktop(home)) {
            desktop.start(new ProcessBuilder("openbox"), "openbox");
            Process tray = desktop.start(
                    new ProcessBuilder(
                            "trayer --edge top --align left --widthtype pixel --width 48 --height 48".split(" ")),
                    "tray");
            Waits.await().until(() -> desktop.shows("panel"));
            desktop.open("--debug", "--show-systray", "-c", host.uri());
            Waits.await().until(() -> desktop.longestRunOf(ICON_BLUE) > 10);
            Path log = home.resolve("state/virtloom/virtloom-0.log");
            // The menu is made once, from what is known when it opens.
            Waits.eventually(() -> assertThat(log).content().contains("Listed 1 domains"));
            // Down the rows of the three menus: the host, the machine, and Start below Open.
            desktop.runUntilAWindowOpens("xdotool mousemove 20 20 click 1");
            Waits.eventually(() -> assertThat(desktop.run("xdotool getwindowfocus getwindowpid"))
                    .isEqualTo(Long.toString(desktop.application().pid())));
            desktop.runUntilAWindowOpens("xdotool key Right");
            desktop.runUntilAWindowOpens("xdotool key Right");
            desktop.run("xdotool key Down Return");
            Waits.eventually(() -> assertThat(log).content().contains("Start in_tray"));
            Waits.eventually(() -> assertThat(guest.state()).startsWith("running"));
            assertThat(desktop.shows(MANAGER)).isFalse();
            tray.destroy();
            Waits.await().until(() -> desktop.shows(MANAGER));
            assertThat(log).content().doesNotContain("WARNING", "SEVERE");
            assertThat(home.resolve("terminal")).content().doesNotContain("Gdk-WARNING", "Exception");
        }
    }

    @Test
    void withoutATrayTheWindowOpensAndQuitEndsTheProgram() throws IOException {
        try (LabDesktop desktop = new LabDesktop(home).open("--show-systray", "--demo")) {
            Waits.await().until(() -> desktop.shows(MANAGER));
            Waits.await().ignoreExceptions().until(() -> {
                if (desktop.application().isAlive()) {
                    desktop.run("xdotool search --onlyvisible --name " + MANAGER + " windowfocus key ctrl+q");
                }
                return !desktop.application().isAlive();
            });
            assertThat(desktop.application().exitValue()).isZero();
        }
    }
}
