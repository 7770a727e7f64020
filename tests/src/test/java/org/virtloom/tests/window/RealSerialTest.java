package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.window.ConsoleSteps.TERMINAL;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import javafx.scene.control.ScrollBar;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.console.serial.SerialLine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.console.SerialPort;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** The serial console in the window, on the lab guest. */
@LabTest
@Tag("console")
class RealSerialTest {
    @TempDir
    Path home;

    @Test
    void itRunsViSurvivesAFloodAndIsTakenOverOnlyAfterAsking(LabHost host) throws IOException {
        try (LabSsh ssh = new LabSsh(host);
                LabGuest guest = LabGuest.define(
                                host, "serial", "<console type='pty'><target type='virtio'/></console>")
                        .boot()) {
            try (App app = ConsoleSteps.open(home, host.uri(), "serial")) {
                edit(new ConsoleSteps(app), guest, "/local");
                flood(app, guest);
            }

            try (Driver other = Drivers.open(host.tcpUri())) {
                Domain domain = new Domains(other).read(guest.uuid()).join().orElseThrow();
                SerialLine theirs = SerialLine.open(
                        other, domain, new SerialPort("serial0", Text.NONE, "pty"), true, Optional.empty(), data -> {});
                theirs.opened().join();
                try (App app = ConsoleSteps.open(home, ssh.netcatUri(), "serial")) {
                    app.click("#take-over");
                    app.find("Take over the serial console?");
                    assertThat(theirs.ended()).isNotDone();
                    app.click("#confirm");
                    Waits.await().until(theirs.ended()::isDone);
                    edit(new ConsoleSteps(app), guest, "/remote");
                }
            }
        }
    }

    private static void edit(ConsoleSteps console, LabGuest guest, String file) {
        console.enter(TERMINAL);
        console.press("vi " + file + "\n");
        console.awaitTerminal("\n~\n~\n", "- " + file);
        console.press("ifirst\nthird");
        console.chord(KeyCode.UP);
        console.chord(KeyCode.END);
        console.press("\nSecond");
        console.chord(KeyCode.ESCAPE);
        console.awaitTerminal("first\nSecond\nthird\n~", "- " + file + " [Modified] 2/3");
        console.press("ZZ");
        guest.awaitShell("test -e " + file);
        assertThat(guest.shell("cat " + file)).isEqualTo("first\nSecond\nthird");
        Waits.eventually(
                () -> assertThat(console.terminal()).contains("vi " + file).doesNotContain("Second"));
    }

    // A virtio console is far quicker than a serial port.
    private static void flood(App app, LabGuest guest) {
        ConsoleSteps console = new ConsoleSteps(app);
        app.choose("#serial-port", "Serial port 2");
        app.awaitText(".blank", "of type \"unix\"");
        app.choose("#serial-port", "Console");
        console.enter(TERMINAL);
        guest.shell("yes ö日 | head -n 2000 >/flood; ((while cat /flood; do :; done >/dev/hvc0 2>/dev/null) &);"
                + " ((read word </dev/hvc0; mv /flood /$word) &)");
        console.awaitTerminal("ö日\nö日");
        ScrollBar history = app.find(TERMINAL + " .scroll-bar");
        Waits.await().until(() -> App.onFx(history::getMax) > 6000);

        console.press("calm\n");
        guest.awaitShell("test -e /calm");
        Waits.eventually(() -> {
            app.menu("terminal", "terminal-select-all");
            app.menu("terminal", "terminal-copy");
            assertThat(app.clipboard().lines().count()).as("the scrollback").isBetween(5000L, 5100L);
        });
        app.choose("#serial-port", "Serial port 1");
        console.enter(TERMINAL);
        console.paste("ls /cal*\n");
        console.awaitTerminal("/calm");
    }
}
