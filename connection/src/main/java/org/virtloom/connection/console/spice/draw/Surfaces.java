package org.virtloom.connection.console.spice.draw;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Text;

/** The primary and off-screen surfaces of one display channel. All are stored with 32 bits per pixel. */
final class Surfaces {
    private static final int BITS = 1;
    private static final int ALPHA = 8;
    private static final int RGB_555 = 16;
    private static final int RGB = 32;
    private static final int RGB_565 = 80;
    private static final int ARGB = 96;
    /** {@code format} is the pixel format in which the guest sends colours. */
    record Surface(Raster raster, int format) {
        int colour(int value) {
            return switch (format) {
                case RGB_555 -> PixelLayout.from555(value);
                case RGB_565 -> PixelLayout.from565(value);
                case ALPHA -> value << 24;
                case BITS -> -(value & 1);
                default -> value;
            };
        }
    }

    private final Map<Integer, Surface> all = new HashMap<>();
    private final PixelBudget budget;

    Surfaces(PixelBudget budget) {
        this.budget = budget;
    }

    Raster create(int id, int width, int height, int format, boolean isScreen) throws WireException {
        if (!Set.of(BITS, ALPHA, RGB_555, RGB, RGB_565, ARGB).contains(format)) {
            throw new Unsupported(Text.of("console.spice.cannotDraw"), "SPICE surface format " + format);
        }
        destroy(id);
        int area = Raster.area(width, height);
        budget.take(area);
        Raster raster = new Raster(width, height, new int[area], !isScreen && (format == ARGB || format == ALPHA));
        if (!raster.hasAlpha) {
            Arrays.fill(raster.pixels, Picture.OPAQUE);
        }
        all.put(id, new Surface(raster, format));
        return raster;
    }

    Surface get(int id) throws WireException {
        Surface surface = all.get(id);
        if (surface == null) {
            throw new WireException("there is no surface " + id);
        }
        return surface;
    }

    Optional<Raster> destroy(int id) {
        Optional<Raster> gone = Optional.ofNullable(all.remove(id)).map(Surface::raster);
        gone.ifPresent(raster -> budget.giveBack(raster.pixels));
        return gone;
    }

    boolean has(Raster raster) {
        return all.values().stream().anyMatch(surface -> surface.raster().equals(raster));
    }
}
