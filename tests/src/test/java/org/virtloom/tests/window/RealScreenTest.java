package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.window.ConsoleSteps.SCREEN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javafx.geometry.VerticalDirection;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.robot.Motion;
import org.virtloom.connection.console.display.Evicted;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.GuestInput;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Viewer;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;

/** The graphical console in the window, verified inside the lab guest. */
@LabTest
@Tag("console")
class RealScreenTest {
    private static final String VNC = "<graphics type='vnc' autoport='yes' listen='127.0.0.1'/>";

    @TempDir
    Path home;

    @Test
    void keysAndTheTabletReachALocalGuestAndItsPixelsComeBack(LabHost host) throws IOException {
        LabScreen screen = new LabScreen(host);
        try (LabGuest guest = LabGuest.define(
                                host,
                                "local",
                                "<graphics type='vnc'><listen type='none'/></graphics><input type='tablet' bus='virtio'/>"
                                        + screen.device())
                        .boot();
                App app = ConsoleSteps.open(home, host.uri(), "local")) {
            ConsoleSteps console = new ConsoleSteps(app);
            assertTypes(console, guest);
            console.copy("echo '~!@#%^&+{}:<?' >/b\n");
            app.menu("send-key", "type-clipboard");
            guest.awaitShell("grep -qxF '~!@#%^&+{}:<?' /b");

            // Ctrl+W would close the window, and a key that is down when the focus leaves must come up.
            GuestInput keys = new GuestInput(guest, "keyboard");
            console.chord(KeyCode.CONTROL, KeyCode.W);
            app.robot.press(KeyCode.SHIFT);
            app.click("#size-menu");
            keys.await("+29 +17 -17 -29 +42 -42");
            app.robot.release(KeyCode.SHIFT);
            app.click("#menu-actual-size");
            app.menu("send-key", "send-alt-tab");
            keys.await("+56 +15 -15 -56");

            Picture picture = LabScreen.desktop(640, 400);
            screen.show(guest, picture);
            console.awaitDrawn(picture);

            Node drawn = app.find("#console-picture");
            app.robot.moveTo(App.onFx(() -> drawn.localToScreen(158, 298)), Motion.DIRECT);
            GuestInput tablet = new GuestInput(guest, "Tablet");
            app.robot.clickOn(App.onFx(() -> drawn.localToScreen(160, 300)), Motion.DIRECT, MouseButton.SECONDARY);
            tablet.await("+273 -273");
            assertThat(tablet.events()).contains("abs0=" + 160 * 0x7fff / 640, "abs1=" + 300 * 0x7fff / 400);
            app.robot.scroll(1, VerticalDirection.UP);
            Waits.eventually(() -> assertThat(tablet.events()).anyMatch(event -> event.startsWith("rel8=")));

            app.menu("size", "resize-guest");
            app.awaitText("#console-problem", "resolution cannot be set from here");
        }
    }

    @Test
    void overSshItOutlastsARebootAndAMigration(LabHost east) throws IOException {
        try (LabHost west = LabHost.start();
                LabSsh ssh = new LabSsh(east);
                LabGuest guest = LabGuest.define(east, "far", VNC).boot();
                App app = MigrationSteps.onTwoHosts(home, ssh.netcatUri(), west.tcpUri())) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("far");
            app.showTab(DetailTab.CONSOLE);
            assertTypes(console, guest);

            // Without a tablet the console has captured the mouse too.
            console.chord(KeyCode.CONTROL, KeyCode.ALT);
            app.menu("send-key", "send-ctrl-alt-del");
            guest.awaitShell("test ! -e /a");
            assertTypes(console, guest);

            console.chord(KeyCode.CONTROL, KeyCode.ALT);
            assertThat(new MigrationSteps(app)
                            .toOptions("far", "west")
                            .tick("unsafe")
                            .start()
                            .outcome())
                    .contains("is now on west");
            app.awaitText(".detail-heading", "west");
            console.enter(SCREEN);
            console.press("poweroff -f\n");
            Waits.eventually(() -> assertThat(west.virsh("domstate", "far")).isEqualTo("shut off"));
        }
    }

    @Test
    void aReadOnlyViewerIsAskedForThePasswordAndOnlyWatches(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "locked", VNC.replace("/>", " passwd='sesame'/>"))) {
            guest.virsh("start", "--paused");
            String uri = host.uri();
            Files.writeString(
                    Files.createDirectories(home.resolve(".config/virtloom")).resolve("settings.json"),
                    "{\"version\": 1, \"connections\": [{\"target\": \"" + uri + "\", \"readOnly\": true}]}");
            try (App app = ConsoleSteps.open(home, uri, "locked")) {
                ConsoleSteps console = new ConsoleSteps(app);
                for (String password : List.of("wrong", "sesame")) {
                    app.awaitText(".blank", password.equals("wrong") ? "cannot read it" : "was refused");
                    app.click("#console-password");
                    app.fill("#field-password", password);
                    app.submit();
                }
                app.awaitText("#console-status", "View only");
                app.menu("size", "actual-size");
                console.awaitDrawn(LabScreen.witness(host, guest));
                app.click(SCREEN);
                assertThat(console.hasKeyboard(SCREEN)).isFalse();

                assertThat(viewersOf(guest)).contains("Client: 127.0.0.1");
                app.showTab(DetailTab.XML);
                Waits.eventually(() -> assertThat(viewersOf(guest)).doesNotContain("Client: 127.0.0.1"));
            }
        }
    }

    @Test
    void aSpiceDisplayYieldsToAnotherViewerAndFollowsAMigration(LabHost east) throws IOException, InputException {
        try (LabHost west = LabHost.start();
                LabSsh ssh = new LabSsh(east);
                LabGuest guest = LabGuest.define(
                                east, "spicy", VNC.replace("vnc", "spice") + "<input type='tablet' bus='virtio'/>")
                        .boot();
                App app = MigrationSteps.onTwoHosts(home, ssh.netcatUri(), west.tcpUri())) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("spicy");
            app.showTab(DetailTab.CONSOLE);
            assertTypes(console, guest);
            guest.shell("printf '\\033[?25l' >/dev/tty1");
            app.menu("size", "actual-size");
            Waits.eventually(() -> LabScreen.assertSame(console.drawn(), LabScreen.witness(east, guest)));
            GuestInput tablet = new GuestInput(guest, "Tablet");
            Node drawn = app.find("#console-picture");
            app.robot.clickOn(App.onFx(() -> drawn.localToScreen(180, 300)), Motion.DIRECT, MouseButton.SECONDARY);
            tablet.await("+273 -273");
            assertThat(tablet.events()).contains("abs0=" + 180 * 0x7fff / 720, "abs1=" + 300 * 0x7fff / 400);
            console.chord(KeyCode.CONTROL, KeyCode.ALT);
            try (Viewer other =
                    Viewer.of(Drivers.endpoint(east.uri(), false, Drivers.environment(home, Map.of())), guest)) {
                app.awaitText(".blank", "taken over");
                app.showTab(DetailTab.OVERVIEW);
                app.showTab(DetailTab.CONSOLE);
                app.awaitText(".blank", "taken over");
                assertThat(other.display.ended()).isNotDone();
                app.click("#console-reconnect");
                assertThat(Waits.failureOf(other.display.ended())).isInstanceOf(Evicted.class);
            }
            app.find(SCREEN);
            assertThat(new MigrationSteps(app)
                            .toOptions("spicy", "west")
                            .tick("unsafe")
                            .start()
                            .outcome())
                    .contains("is now on west");
            app.awaitText(".detail-heading", "west");
            app.find(SCREEN);
            console.enter(SCREEN);
            console.press("poweroff -f\n");
            Waits.eventually(() -> assertThat(west.virsh("domstate", "spicy")).isEqualTo("shut off"));
        }
    }

    private static void assertTypes(ConsoleSteps console, LabGuest guest) {
        guest.awaitShell("ls -l /proc/*/fd/0 2>/dev/null | grep -q tty1");
        console.enter(SCREEN);
        console.press("echo \"A_$((6*7))\"|cat >/a\n");
        guest.awaitShell("grep -qx A_42 /a");
    }

    private static String viewersOf(LabGuest guest) {
        return guest.virsh("qemu-monitor-command", "--hmp", "info vnc");
    }
}
