package org.virtloom.tests.window;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.embed.swing.SwingFXUtils;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.SnapshotParameters;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextInputControl;
import javafx.scene.transform.Transform;
import javafx.stage.Window;
import javax.imageio.ImageIO;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.settings.Preferences;

/** Takes screenshots of the newest window, and records its texts and which of them are truncated. */
final class Camera {
    static final int WIDTH = 1280;
    /** The height that is left under a title bar on a screen of 720 pixels. */
    static final int HEIGHT = 690;

    final Set<String> words = new TreeSet<>();
    final Set<String> clipped = new TreeSet<>();
    private final Set<String> faults = new HashSet<>();
    private final App app;

    Camera(App app) {
        this.app = app;
    }

    static Window newest() {
        return Window.getWindows().get(Window.getWindows().size() - 1);
    }

    /** The newest window's top sheet, or else its content. */
    static Node top() {
        return App.layers(newest()).findFirst().orElseThrow();
    }

    static void closeSheet() {
        ((Sheet) top()).close();
    }

    /** Waits until nothing is loading, and the window's texts have stopped changing. */
    void settle() {
        String[] last = {""};
        Waits.await().pollInterval(Duration.ofMillis(120)).until(() -> {
            String now = PseudoLanguage.plain(
                            App.onFx(() -> wordsOf(newest().getScene().getRoot())))
                    .replaceAll("[\\d.]+", "");
            boolean still = now.equals(last[0])
                    && !Pattern.compile("(?m)^(Reading|Checking|Connecting|Finding|Asking|Taking).*…$")
                            .matcher(now)
                            .find();
            last[0] = now;
            return still;
        });
    }

    /** Takes no picture, and says whether anything is cut short. */
    boolean inspect(String place) {
        settle();
        return App.onFx(() -> {
            newest().getScene().getRoot().applyCss();
            newest().getScene().getRoot().layout();
            int before = clipped.size();
            note(place);
            return clipped.size() > before;
        });
    }

    void take(Path file) throws IOException {
        inspect(file.getFileName().toString().replaceAll("(-dark)?\\.png", ""));
        BufferedImage picture = App.onFx(() -> {
            Window window = newest();
            SnapshotParameters parameters = new SnapshotParameters();
            parameters.setTransform(Transform.scale(window.getRenderScaleX(), window.getRenderScaleY()));
            parameters.setViewport(new Rectangle2D(
                    0,
                    0,
                    window.getScene().getWidth() * window.getRenderScaleX(),
                    window.getScene().getHeight() * window.getRenderScaleY()));
            return SwingFXUtils.fromFXImage(window.getScene().getRoot().snapshot(parameters, null), null);
        });
        ImageIO.write(
                picture,
                "png",
                Files.createDirectories(file.getParent())
                        .resolve(file.getFileName())
                        .toFile());
    }

    void takeInBothThemes(Path folder, String name) throws IOException {
        take(folder.resolve(name + ".png"));
        setTheme(Preferences.Theme.DARK);
        take(folder.resolve(name + "-dark.png"));
        setTheme(Preferences.Theme.LIGHT);
    }

    private void setTheme(Preferences.Theme theme) {
        app.robot.interact(
                () -> app.services().settings().updatePreferences(preferences -> preferences.withTheme(theme)));
    }

    private void note(String picture) {
        labels().forEach(label -> words.add(label.getText()));
        App.tree(newest().getScene().getRoot()).forEach(node -> {
            Optional.ofNullable(node instanceof TextInputControl input ? input.getPromptText() : null)
                    .ifPresent(words::add);
            Optional.ofNullable(node.getAccessibleText()).ifPresent(words::add);
        });
        Clipping.in(top()).stream().filter(faults::add).forEach(fault -> clipped.add(picture + ": " + fault));
        if (newest().getScene().getHeight() > HEIGHT || newest().getScene().getWidth() > WIDTH) {
            clipped.add(picture + ": the window is larger than the screen");
        }
    }

    /** A line for each label. */
    static String wordsOf(Node node) {
        return labels(node).map(Labeled::getText).collect(Collectors.joining("\n"));
    }

    private static Stream<Labeled> labels() {
        return labels(newest().getScene().getRoot());
    }

    private static Stream<Labeled> labels(Node node) {
        return App.tree(node)
                .filter(Labeled.class::isInstance)
                .map(Labeled.class::cast)
                .filter(label -> label.getText() != null);
    }
}
