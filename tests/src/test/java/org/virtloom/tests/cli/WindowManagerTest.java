package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.LabDesktop;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/**
 * Windows under a real window manager. Headless windows have no screen position and no native memory that could be
 * misused.
 */
@LabTest
@Tag("keyboard")
class WindowManagerTest {
    private static final int WHITE = 0xffffff;
    private static final int SHADE = 0xa6a6a6;
    private static final String MANAGER = "Virtloom";

    private static final String MACHINE = "web-1 on aurora";

    @TempDir
    Path home;

    @Test
    void noKindOfWindowTakesTheProgramWithIt() throws IOException {
        try (LabDesktop desktop = new LabDesktop(home)) {
            desktop.start(new ProcessBuilder("openbox"), "openbox");
            ProcessBuilder virtloom = LabDesktop.virtloom("--demo", "--debug");
            // glibc then overwrites all memory as it is freed, so that any later use of it crashes.
            virtloom.environment()
                    .putAll(Map.of("MALLOC_PERTURB_", "165", "GLIBC_TUNABLES", "glibc.malloc.tcache_count=0"));
            desktop.open(virtloom);
            Waits.eventually(
                    () -> assertThat(home.resolve("terminal")).content().contains("inventory shown: 9 domains"));
            awaitFocus(desktop, MANAGER);

            // The danger is greatest while a text field has the focus. Typing can find the machine only if each sheet
            // has closed.
            press(desktop, "ctrl+k Escape ctrl+shift+n Escape ctrl+k w e b minus 1 Return ctrl+o", MACHINE);
            press(desktop, "ctrl+9 Tab Tab ctrl+f ctrl+w", MANAGER);
            desktop.run("xdotool key ctrl+f ctrl+q");

            Waits.await().until(() -> !desktop.application().isAlive());
            assertThat(home.resolve("terminal")).content().doesNotContain("SIGSEGV", "Exception");
            assertThat(desktop.application().exitValue()).isZero();
        }
    }

    @Test
    void aFormOpensInsideItsWindowWhichStaysMaximised() throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve("config/virtloom")).resolve("settings.json"),
                "{\"version\": 1, \"importOffered\": true, \"remembered\": {\"manager.size\": \"900x600\", \"manager.maximised\": \"true\"}}");
        try (LabDesktop desktop = new LabDesktop(home)) {
            desktop.start(new ProcessBuilder("openbox"), "openbox");
            desktop.open("-c", "test:///default", "--debug");
            awaitFocus(desktop, MANAGER);
            Waits.eventually(() -> assertThat(desktop.run("xdotool getactivewindow getwindowgeometry --shell"))
                    .contains("WIDTH=1280"));
            Waits.eventually(
                    () -> assertThat(home.resolve("terminal")).content().contains("inventory shown"));
            String window = desktop.run("xdotool getactivewindow getwindowgeometry --shell");
            desktop.run("xdotool key ctrl+comma");
            Waits.await().until(() -> desktop.longestRunOf(SHADE) > 1000 && desktop.longestRunOf(WHITE) < 1000);
            assertThat(desktop.run("xdotool getactivewindow getwindowgeometry --shell"))
                    .isEqualTo(window);
            desktop.run("xdotool key Escape");
            Waits.await().until(() -> desktop.longestRunOf(WHITE) > 1000);
            assertThat(desktop.run("xdotool getactivewindow getwindowgeometry --shell"))
                    .isEqualTo(window);
        }
    }

    @Test
    void theWindowFollowsTheSystemsLanguageAndACommandDoesNot() throws IOException, InterruptedException {
        try (LabDesktop desktop = new LabDesktop(home)) {
            ProcessBuilder window = LabDesktop.virtloom("--demo", "--show-domain", "web-1");
            ProcessBuilder command = LabDesktop.virtloom("snapshot", "-c", "test:///default", "nothing");
            Stream.of(window, command).forEach(each -> each.environment().put("LANGUAGE", "de"));
            desktop.open(window);
            Waits.await().until(() -> desktop.shows("web-1 auf aurora"));

            assertThat(desktop.start(command, "command").waitFor()).isNotZero();
            assertThat(home.resolve("command")).content().contains("There is no machine named");
        }
    }

    private void press(LabDesktop desktop, String keys, String thenFocused) {
        desktop.run("xdotool key " + keys);
        awaitFocus(desktop, thenFocused);
    }

    private void awaitFocus(LabDesktop desktop, String title) {
        Waits.await()
                .alias(title)
                .failFast(() -> assertThat(home.resolve("terminal")).content().doesNotContain("SIGSEGV"))
                .ignoreExceptions()
                .until(() ->
                        desktop.run("xdotool getactivewindow getwindowname").startsWith(title));
    }
}
