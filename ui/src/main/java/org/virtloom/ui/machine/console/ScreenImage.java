package org.virtloom.ui.machine.console;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.geometry.Rectangle2D;
import javafx.scene.image.ImageView;
import javafx.scene.image.PixelBuffer;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.layout.Pane;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.ReducedScreen;

/**
 * Draws a framebuffer as one image per horizontal band, so that only changed bands are redrawn. It draws directly from
 * the framebuffer's memory, unless the picture is scaled down.
 */
final class ScreenImage extends Pane {
    private final List<PixelBuffer<IntBuffer>> buffers = new ArrayList<>();
    private final List<ImageView> bands = new ArrayList<>();
    private Optional<Framebuffer> source = Optional.empty();
    private Optional<ReducedScreen> reduced = Optional.empty();
    private @Nullable Framebuffer shown;

    ScreenImage() {
        setId("console-picture");
        setManaged(false);
        setMouseTransparent(true);
    }

    /** Draws the changes, and returns whether the framebuffer was replaced. */
    boolean show(Optional<Framebuffer> screen) {
        boolean replaced = !screen.equals(source);
        if (replaced) {
            source = screen;
            reduced = Optional.empty();
        }
        reduced.ifPresent(ReducedScreen::update);
        draw();
        return replaced;
    }

    /** Sets the size of the picture in physical pixels. */
    void setPixels(int width, int height) {
        reduced = source.filter(frame -> width < frame.width() && height <= frame.height() && width > 0 && height > 0)
                .map(frame -> reduced.filter(kept ->
                                kept.frame().width() == width && kept.frame().height() == height)
                        .orElseGet(() -> new ReducedScreen(frame, width, height)));
        draw();
    }

    private void draw() {
        Optional<Framebuffer> screen = reduced.map(ReducedScreen::frame).or(() -> source);
        if (!screen.equals(Optional.ofNullable(shown))) {
            shown = screen.orElse(null);
            buffers.clear();
            bands.clear();
            screen.ifPresent(frame -> frame.bands().forEach(pixels -> {
                PixelBuffer<IntBuffer> buffer = new PixelBuffer<>(
                        frame.width(),
                        pixels.length / frame.width(),
                        IntBuffer.wrap(pixels),
                        PixelFormat.getIntArgbPreInstance());
                buffers.add(buffer);
                ImageView band = new ImageView(new WritableImage(buffer));
                // Unmanaged, since updating a managed band would lay out and redraw all bands.
                band.setManaged(false);
                bands.add(band);
            }));
            getChildren().setAll(bands);
            requestLayout();
        }
        screen.ifPresent(frame -> frame.takeDamage()
                .forEach((band, area) -> buffers.get(band)
                        .updateBuffer(unused -> new Rectangle2D(area.x(), area.y(), area.width(), area.height()))));
    }

    // Band edges are aligned to physical pixels, and each band shows exactly the guest's rows between its edges.
    @Override
    protected void layoutChildren() {
        Framebuffer frame = shown;
        if (frame == null || getHeight() <= 0) {
            return;
        }
        double scale = getHeight() / frame.height();
        for (int index = 0; index < bands.size(); index++) {
            int firstRow = index * Framebuffer.BAND_ROWS;
            double top = snapPositionY(firstRow * scale);
            double bottom = snapPositionY(Math.min(frame.height(), firstRow + Framebuffer.BAND_ROWS) * scale);
            ImageView band = bands.get(index);
            band.setVisible(bottom > top);
            band.setViewport(new Rectangle2D(
                    0,
                    Math.max(0, top / scale - firstRow + Framebuffer.MARGIN),
                    frame.width(),
                    (bottom - top) / scale));
            band.setFitWidth(getWidth());
            band.setFitHeight(bottom - top);
            band.setY(top);
        }
    }
}
