package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.window.ConsoleSteps.SCREEN;
import static org.virtloom.tests.window.ConsoleSteps.TERMINAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.UUID;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.image.ImageView;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.Region;
import javafx.stage.Window;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.robot.Motion;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.model.console.Picture;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.settings.Preferences;

/** The Console tab on simulated machines. */
@Tag("console")
class ConsoleTest {
    private static final String BOTH = "<serial type='pty'/><graphics type='vnc'/>";

    @TempDir
    Path home;

    @Test
    void theThumbnailLeadsToAScreenThatTakesKeys() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", BOTH, ""))) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("web");
            app.click("#thumbnail");
            console.enter(SCREEN);
            Picture before = console.drawn();
            console.press("echo Hi\n");
            Waits.await().until(() -> !Arrays.equals(console.drawn().pixels(), before.pixels()));

            console.copy("größe");
            app.menu("send-key", "type-clipboard");
            app.awaitText("#console-problem", "Nothing was typed", "\"ö\"");
        }
    }

    @Test
    void newPixelsLeaveTheOtherBandsUntouched() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", BOTH, ""))) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("web");
            app.showTab(DetailTab.CONSOLE);
            console.enter(SCREEN);
            Picture before = console.drawn();
            ImageView top = app.find("#console-picture .image-view");
            Rectangle2D placed = App.onFx(top::getViewport);

            console.press("x");
            Waits.await().until(() -> !Arrays.equals(console.drawn().pixels(), before.pixels()));
            assertThat(App.onFx(top::getViewport)).isSameAs(placed);
        }
    }

    @Test
    void acceleratorsAreOffUntilTheKeyboardIsReleased() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", BOTH, ""))) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("web");
            console.chord(KeyCode.CONTROL, KeyCode.DIGIT3);
            console.enter(SCREEN);
            console.chord(KeyCode.CONTROL, KeyCode.DIGIT1);
            console.chord(KeyCode.TAB);
            console.chord(KeyCode.CONTROL, KeyCode.ALT, KeyCode.F2);
            assertThat(console.hasKeyboard(SCREEN)).isTrue();
            app.awaitText("#console-status", "Ctrl+Alt releases");

            console.chord(KeyCode.CONTROL, KeyCode.ALT);
            console.chord(KeyCode.CONTROL, KeyCode.DIGIT1);
            app.find("#card-screen");
        }
    }

    @Test
    void keysTypedWhileTheMachineIsOffPressNoButtons() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", BOTH, ""))) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("web");
            app.showTab(DetailTab.CONSOLE);
            console.enter(SCREEN);
            JobSteps.behindItsBack(app, "web", (driver, domain) -> driver.call(new DomainDestroy(Refs.to(domain))))
                    .join();
            app.find("web is not running");
            console.press("a b\n");
            assertThat(JobSteps.jobs(app)).isEmpty();

            JobSteps.behindItsBack(app, "web", (driver, domain) -> driver.call(new DomainStart(Refs.to(domain))))
                    .join();
            Waits.await().alias("the keyboard is back").until(() -> console.hasKeyboard(SCREEN));
        }
    }

    @Test
    void leavingFullScreenFreesTheKeyboard() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("web", BOTH, ""))) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("web");
            app.showTab(DetailTab.CONSOLE);
            app.find(SCREEN);
            app.click("#full-screen");
            Waits.await().until(() -> console.hasKeyboard(SCREEN));
            assertThat(app.windowTitles()).hasSize(2);

            console.chord(KeyCode.CONTROL, KeyCode.ALT);
            app.awaitText("#console-status", "Click the screen");
            assertThat(app.windowTitles()).hasSize(1);
        }
    }

    @Test
    void theTerminalScrollsBackSelectsAndCopies() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("headless", "<serial type='pty'/>", ""))) {
            ConsoleSteps console = new ConsoleSteps(app);
            app.select("headless");
            app.showTab(DetailTab.CONSOLE);
            console.enter(TERMINAL);
            console.awaitTerminal("headless is simulated");
            console.paste("echo größe\n".repeat(15) + "hostname\n");
            Waits.eventually(() ->
                    assertThat(console.terminal()).contains("\nheadless\n").doesNotContain("is simulated"));
            console.chord(KeyCode.SHIFT, KeyCode.PAGE_UP);
            console.awaitTerminal("is simulated");

            console.paste("clear\n");
            Waits.eventually(() -> assertThat(console.terminal()).startsWith("demo@headless$\n\n"));
            Node terminal = app.find(TERMINAL);
            app.robot.doubleClickOn(App.onFx(() -> terminal.localToScreen(20, 10)), Motion.DIRECT);
            console.chord(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.C);
            assertThat(app.clipboard()).isEqualTo("demo@headless$");
        }
    }

    @Test
    void vncIsNotAddedWhereTheMachineWouldNoLongerStart() throws IOException {
        try (App app = JobSteps.simulate(
                home, JobSteps.domain("gl", "<graphics type='spice'><gl enable='yes'/></graphics>", ""))) {
            app.select("gl");
            app.showTab(DetailTab.CONSOLE);
            app.awaitText(".blank", "uses OpenGL");
            app.find("#remote-viewer");
            assertThat(app.isEnabled("#console-add-vnc")).isFalse();
        }
    }

    @Test
    void aMachineWithoutAConsoleSaysWhatToDo() throws IOException {
        try (App app = JobSteps.simulate(home, JobSteps.domain("bare", "", ""))) {
            app.select("bare");
            app.awaitText("#card-screen", "no display");
            app.showTab(DetailTab.CONSOLE);
            app.click("Serial");
            app.find("This machine has no serial port");
            app.click("Screen");
            app.click("#console-add-display");
            app.awaitText(".blank", "after shutdown and start");

            JobSteps.behindItsBack(app, "bare", (driver, domain) -> driver.call(new DomainDestroy(Refs.to(domain))))
                    .join();
            app.click("#console-start");
            app.find(SCREEN);
        }
    }

    @Test
    void anOwnWindowFitsTheGuestUntilTheUserResizesIt() throws IOException {
        String host = "test://"
                + Files.writeString(
                        home.resolve("host.xml"),
                        "<node>" + JobSteps.domain("web", BOTH, "<uuid>" + UUID.randomUUID() + "</uuid>") + "</node>");
        try (App app = ConsoleSteps.open(home, host, "web")) {
            Window window = app.find(SCREEN).getScene().getWindow();
            Region picture = app.find("#console-picture");
            Region room = app.find(SCREEN);
            app.awaitText("#size-menu", "100 %");
            Waits.await().until(() -> App.onFx(() -> room.getHeight() == picture.getHeight()));

            // A size counts as chosen by the user only after the window has finished its own resize.
            int[] width = {900};
            Waits.await()
                    .pollInterval(Duration.ofSeconds(1))
                    .until(() -> App.onFx(() -> {
                        boolean noticed =
                                app.services().settings().settings().getValue().remembered().entrySet().stream()
                                        .anyMatch(kept -> kept.getKey().endsWith(".fitsGuest")
                                                && kept.getValue().equals("false"));
                        if (!noticed) {
                            window.setWidth(width[0] += 10);
                        }
                        return noticed;
                    }));
            app.menu("size", "actual-size");
            app.robot.interact(() -> app.services()
                    .settings()
                    .updatePreferences(chosen -> chosen.withReleaseKeys(Preferences.ReleaseKeys.ALT_SHIFT)));
            app.robot.interact(window::hide);
        }
        try (App app = ConsoleSteps.open(home, host, "web")) {
            ConsoleSteps console = new ConsoleSteps(app);
            console.enter(SCREEN);
            assertThat(App.onFx(app.find(SCREEN).getScene()::getWidth)).isGreaterThan(900);
            assertThat(App.onFx(() -> app.services().settings().remembered("console.scaling")))
                    .contains("actual");

            console.chord(KeyCode.CONTROL, KeyCode.ALT);
            app.awaitText("#console-status", "Alt+Shift releases");
            console.chord(KeyCode.ALT, KeyCode.SHIFT);
            app.awaitText("#console-status", "Click the screen");
        }
    }
}
