package org.virtloom.tests.window;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.scene.input.KeyCode;
import org.testfx.util.WaitForAsyncUtils;
import org.virtloom.model.console.Picture;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.machine.detail.DetailTab;

/** The Console tab, used as a user would. */
final class ConsoleSteps {
    static final String SCREEN = "#console-screen";
    static final String TERMINAL = "#terminal";

    private final App app;

    ConsoleSteps(App app) {
        this.app = app;
    }

    /** A machine's own window, on its console. */
    static App open(Path home, String uri, String machine) {
        return App.start(home, false, uri, machine, DetailTab.CONSOLE);
    }

    /** Clicks a console until it has the keyboard. */
    void enter(String console) {
        Waits.eventually(() -> {
            app.click(console);
            assertThat(hasKeyboard(console)).isTrue();
        });
    }

    boolean hasKeyboard(String console) {
        return App.onFx(() -> App.visible(console).anyMatch(Node::isFocused));
    }

    /** Presses the keys of a US keyboard that give a text. */
    void press(String text) {
        String shifted = ">$()*_|\"";
        String plain = ".4908-\\'";
        for (char character : text.toCharArray()) {
            int index = shifted.indexOf(character);
            KeyCode key = keyWith(index < 0 ? Character.toLowerCase(character) : plain.charAt(index));
            if (index >= 0 || Character.isUpperCase(character)) {
                chord(KeyCode.SHIFT, key);
            } else {
                chord(key);
            }
        }
    }

    /** Without TestFX's wait after each event, which would take seconds for a line. */
    void chord(KeyCode... keys) {
        App.onFx(() -> {
            javafx.scene.robot.Robot robot = new javafx.scene.robot.Robot();
            Stream.of(keys).forEach(robot::keyPress);
            IntStream.range(0, keys.length).forEach(index -> robot.keyRelease(keys[keys.length - 1 - index]));
            return robot;
        });
        WaitForAsyncUtils.waitForFxEvents(2);
    }

    void copy(String text) {
        app.robot.interact(() -> Controls.copy(text));
    }

    void paste(String text) {
        copy(text);
        chord(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.V);
    }

    /** The rows in view, as a screen reader gets them. */
    String terminal() {
        Node terminal = app.find(TERMINAL);
        return App.onFx(() -> requireNonNullElse(terminal.getAccessibleText(), ""));
    }

    void awaitTerminal(String... texts) {
        Waits.eventually(() -> assertThat(terminal()).contains(texts));
    }

    /** The screen as the window draws it. */
    Picture drawn() {
        Node picture = app.find("#console-picture");
        return App.onFx(() -> {
            Image image = picture.snapshot(null, null);
            int width = (int) image.getWidth();
            int height = (int) image.getHeight();
            int[] pixels = new int[width * height];
            image.getPixelReader().getPixels(0, 0, width, height, PixelFormat.getIntArgbInstance(), pixels, 0, width);
            return new Picture(width, height, pixels);
        });
    }

    void awaitDrawn(Picture expected) {
        Waits.eventually(() -> LabScreen.assertSame(drawn(), expected));
    }

    private static KeyCode keyWith(char character) {
        return switch (character) {
            case '\n' -> KeyCode.ENTER;
            case '\'' -> KeyCode.QUOTE;
            default ->
                Stream.of(KeyCode.values())
                        .filter(key -> key.getCode() == Character.toUpperCase(character))
                        .findFirst()
                        .orElseThrow();
        };
    }
}
