package org.virtloom.tests.window;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.window.ConsoleSteps.SCREEN;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.MenuButton;
import javafx.scene.image.WritableImage;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.input.DragEvent;
import javafx.scene.input.Dragboard;
import javafx.scene.input.KeyCode;
import javafx.scene.input.TransferMode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.console.display.Pictures;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabAgent;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabUsb;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;

/** What a console shares with a real guest, in the window. */
@LabTest
@Tag("console")
class RealSharingTest {
    private static final String SPICE = "<graphics type='spice' autoport='yes' listen='127.0.0.1'/>";

    @TempDir
    Path home;

    @Test
    void aRealAgentSharesTheClipboardTakesFilesAndFollowsTheWindow(LabHost host) throws IOException, InputException {
        try (LabAgent agent = new LabAgent(host, home);
                LabGuest guest = LabGuest.define(host, "desktop", SPICE + agent.devices())
                        .boot();
                App app = ConsoleSteps.open(home, host.uri(), "desktop")) {
            app.awaitText("#console-hint", "install spice-vdagent");
            agent.start(guest);
            Waits.eventually(() -> assertThat(app.shows("#hide-hint")).isFalse());

            assertSharesTheClipboard(app, agent);

            app.menu("size", "resize-guest");
            Node screen = app.find(SCREEN);
            app.robot.interact(() -> screen.getScene().getWindow().setWidth(904));
            Waits.eventually(() -> assertThat(agent.resolution())
                    .isEqualTo(App.onFx(() -> (int) screen.getLayoutBounds().getWidth() + " x "
                            + (int) screen.getLayoutBounds().getHeight())));

            byte[] content = new byte[300_001];
            new Random(1).nextBytes(content);
            drop(app, Files.write(home.resolve(" größe\\.bin"), content), Files.createFile(home.resolve("empty")));
            awaitJob(app, "2 files are in the guest");
            assertThat(agent.downloads().resolve(" größe\\.bin")).hasBinaryContent(content);
            assertThat(agent.downloads().resolve("empty")).isEmptyFile();

            try (RandomAccessFile large =
                    new RandomAccessFile(home.resolve("large").toFile(), "rw")) {
                large.setLength(1L << 30);
            }
            drop(app, home.resolve("large"));
            app.showTab(DetailTab.XML);
            Waits.eventually(() -> assertThat(App.onFx(() -> app.services()
                                    .jobs()
                                    .all()
                                    .get(0)
                                    .progress()
                                    .getValue())
                            .orElseThrow()
                            .done())
                    .isGreaterThan(1 << 20));
            app.robot.interact(
                    () -> app.services().jobs().all().get(0).commands().get(0).run());
            awaitJob(app, "large was not sent");
            app.showTab(DetailTab.CONSOLE);
            Waits.eventually(
                    () -> assertThat(agent.downloads().resolve("large")).doesNotExist());
        }
    }

    @Test
    void aUsbDeviceIsExplainedGivenAndTakenBack(LabHost host) throws IOException {
        LabUsb usb = new LabUsb(home);
        try (DiskGuest guest = new DiskGuest(host, "usb", "", SPICE)) {
            host.define(guest.virsh("dumpxml")
                    .replaceFirst("<controller type='usb'[^>]*>", "<redirdev bus='usb' type='spicevmc'/>"));
            guest.virsh("start");
            try (App app =
                    App.onConsole(Drivers.environment(home, Map.of("PATH", home.toString())), host.uri(), "usb")) {
                app.awaitText("#console-hint", "no channel");
                // The window may still be fitting itself to the screen, which moves the menu or closes it.
                Waits.eventually(() -> {
                    app.robot.interact(app.<MenuButton>find("#share-menu")::show);
                    assertThat(app.text("#menu-usb")).contains("install the usbredirect package");
                });
                app.robot.type(KeyCode.ESCAPE);
                usb.install();
                app.menu("share", "usb-1-7");
                app.awaitText("#console-problem", "may not open Lab_stick");
                usb.grantRights();
                app.menu("share", "usb-1-7");
                try (LabUsb.Plug plug = usb.plug()) {
                    Waits.eventually(() -> assertThat(usbOf(guest)).contains("12 Mb/s"));
                    guest.virsh("reset");
                    app.showTab(DetailTab.XML);
                    plug.awaitRequest();
                    assertThat(usbOf(guest)).contains("12 Mb/s");
                    awaitJob(app, "The guest has the device");
                    app.showTab(DetailTab.CONSOLE);
                    app.menu("share", "usb-1-7");
                    Waits.eventually(() -> assertThat(usbOf(guest)).doesNotContain("12 Mb/s"));
                    Waits.await().until(() -> !plug.program().isAlive());
                }
                app.menu("share", "usb-1-7");
                try (LabUsb.Plug plug = usb.plug()) {
                    plug.program().destroy();
                    app.awaitText("#console-problem", "usbredirect stopped");
                }
                app.menu("share", "add-spice-devices");
                app.awaitText("#console-hint", "after shutdown and start");
                assertThat(guest.virsh("dumpxml", "--inactive"))
                        .contains("<sound model='ich9'", "<channel type='spicevmc'");
            }
        }
    }

    @Test
    void aVncConsoleOffersToRemoveItsKeymapAndToShareTheClipboard(LabHost host) {
        try (LabGuest guest = LabGuest.define(
                host, "plain", "<graphics type='vnc' autoport='yes' listen='127.0.0.1' keymap='en-us'/>")) {
            guest.virsh("start", "--paused");
            try (App app = ConsoleSteps.open(home, host.uri(), "plain")) {
                app.awaitText("#console-hint", "forces the keymap \"en-us\"");
                // The window may still be fitting itself to the screen, which moves the button away from the pointer.
                app.robot.interact(app.<Button>find("#remove-keymap")::fire);
                app.awaitText("#console-hint", "The keymap was removed");
                app.robot.interact(app.<Button>find("#hide-hint")::fire);
                app.menu("send-key", "enable-clipboard");
                app.awaitText("#console-hint", "Clipboard sharing will work after");
                guest.virsh("destroy");
                guest.virsh("start", "--paused");
                assertThat(guest.virsh("dumpxml"))
                        .contains("qemu-vdagent", "copypaste='yes'")
                        .doesNotContain("keymap");
            }
        }
    }

    private static void assertSharesTheClipboard(App app, LabAgent agent) throws IOException {
        ConsoleSteps console = new ConsoleSteps(app);
        String text = "größe\n日本".repeat(5000);
        console.copy(text);
        console.enter(SCREEN);
        Waits.eventually(
                () -> assertThat(new String(agent.paste("UTF8_STRING"), UTF_8)).isEqualTo(text));
        agent.copy("UTF8_STRING", (text + "!").getBytes(UTF_8));
        Waits.eventually(
                () -> assertThat(App.onFx(() -> Clipboard.getSystemClipboard().getString()))
                        .isEqualTo(text + "!"));

        Picture picture = LabScreen.photograph(120, 80);
        agent.copy("image/png", Pictures.toPng(picture));
        Waits.eventually(() -> assertThat(App.onFx(
                        () -> Optional.ofNullable(Clipboard.getSystemClipboard().getImage())
                                .map(image -> image.getPixelReader().getArgb(119, 79))))
                .contains(picture.pixels()[120 * 80 - 1]));
        console.chord(KeyCode.CONTROL, KeyCode.ALT);
        app.robot.interact(() -> {
            WritableImage image = new WritableImage(2, 1);
            image.getPixelWriter().setArgb(1, 0, 0xff123456);
            Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.IMAGE, image));
        });
        console.enter(SCREEN);
        Waits.await()
                .ignoreException(ExplainedException.class)
                .untilAsserted(() -> assertThat(
                                Pictures.readWithAlpha(agent.paste("image/png")).pixels())
                        .containsExactly(0, 0xff123456));
        console.chord(KeyCode.CONTROL, KeyCode.ALT);
    }

    private static String usbOf(DiskGuest guest) {
        return guest.virsh("qemu-monitor-command", "--hmp", "info usb");
    }

    private static void awaitJob(App app, String words) {
        Waits.eventually(() -> assertThat(
                        App.onFx(() -> app.services().jobs().all().get(0).text().getValue()))
                .contains(words));
    }

    // A headless window gets no drags from the desktop.
    private static void drop(App app, Path... files) {
        Node screen = app.find(SCREEN);
        app.robot.interact(() -> {
            Dragboard board = com.sun.javafx.scene.input.DragboardHelper.createDragboard(
                    com.sun.javafx.tk.Toolkit.getToolkit().createLocalClipboard());
            board.setContent(
                    Map.of(DataFormat.FILES, Stream.of(files).map(Path::toFile).toList()));
            DragEvent over =
                    new DragEvent(DragEvent.DRAG_DROPPED, board, 0, 0, 0, 0, TransferMode.COPY, null, screen, null);
            screen.fireEvent(over);
        });
    }
}
