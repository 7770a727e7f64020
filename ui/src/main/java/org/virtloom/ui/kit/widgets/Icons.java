package org.virtloom.ui.kit.widgets;

import static java.util.Objects.requireNonNull;

import java.net.URL;
import javafx.scene.image.Image;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.ui.kit.Tone;

/** Icons take their colour from the stylesheet. */
public final class Icons {
    private Icons() {}

    public static FontIcon of(Ikon glyph, String... styles) {
        FontIcon icon = new FontIcon(glyph);
        icon.getStyleClass().addAll(styles);
        return icon;
    }

    public static Ikon forTone(Tone tone) {
        return switch (tone) {
            case NEUTRAL, ACCENT -> Feather.INFO;
            case GOOD -> Feather.CHECK_CIRCLE;
            case WARNING -> Feather.ALERT_TRIANGLE;
            case BAD -> Feather.ALERT_OCTAGON;
        };
    }

    /** Loads the fonts and the logo on this thread, while the window's thread has other work. */
    public static void prepare() {
        of(Feather.PLUS);
        logo();
    }

    public static Image logo() {
        return Logo.IMAGE;
    }

    public static URL logoFile() {
        return requireNonNull(Icons.class.getResource("/org/virtloom/assets/icons/virtloom.png"));
    }

    private static final class Logo {
        static final Image IMAGE = new Image(logoFile().toExternalForm());
    }
}
