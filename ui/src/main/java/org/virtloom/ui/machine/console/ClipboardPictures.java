package org.virtloom.ui.machine.console;

import java.util.Map;
import java.util.Optional;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import org.virtloom.model.console.Picture;

/** Images on this computer's clipboard. */
final class ClipboardPictures {
    private ClipboardPictures() {}

    static Optional<Picture> read() {
        Image image = Clipboard.getSystemClipboard().getImage();
        if (image == null
                || image.getPixelReader() == null
                || !Picture.isSane((int) image.getWidth(), (int) image.getHeight())) {
            return Optional.empty();
        }
        int width = (int) image.getWidth();
        int height = (int) image.getHeight();
        int[] pixels = new int[width * height];
        image.getPixelReader().getPixels(0, 0, width, height, PixelFormat.getIntArgbInstance(), pixels, 0, width);
        return Optional.of(new Picture(width, height, pixels));
    }

    static void write(Picture picture) {
        WritableImage image = new WritableImage(picture.width(), picture.height());
        image.getPixelWriter()
                .setPixels(
                        0,
                        0,
                        picture.width(),
                        picture.height(),
                        PixelFormat.getIntArgbInstance(),
                        picture.pixels(),
                        0,
                        picture.width());
        Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.IMAGE, image));
    }
}
