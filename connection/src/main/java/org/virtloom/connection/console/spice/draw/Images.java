package org.virtloom.connection.console.spice.draw;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Text;

/** Reads the images that drawing commands refer to, and caches those that the server will use again. */
final class Images {
    /** What an image is used for. A source image is not needed after its drawing command, so its memory is reused. */
    enum Use {
        SOURCE,
        PATTERN,
        MASK
    }

    private static final int BITMAP = 0;
    private static final int LZ_WITH_PALETTE = 100;
    private static final int LZ = 101;
    private static final int CACHED = 103;
    private static final int SURFACE = 104;
    private static final int CACHED_LOSSLESS = 106;
    private static final int KEEP = 1;
    private static final int REPLACE = 4;
    private static final int KEEP_PALETTE = 1;
    private static final int KEPT_PALETTE = 2;
    private static final int TOP_DOWN = 4;
    private static final int COLOURS = 256;
    private static final int MOST_PALETTES = 1024;
    private static final int[] BLACK_AND_WHITE = IntStream.range(0, COLOURS)
            .map(index -> index == 0 ? Picture.OPAQUE : -1)
            .toArray();
    private final Map<Long, Raster> kept = new HashMap<>();
    private final Map<Long, int[]> palettes = new HashMap<>();
    private final Surfaces surfaces;
    private final PixelBudget budget;
    private int[] spare = {};

    Images(Surfaces surfaces, PixelBudget budget) {
        this.surfaces = surfaces;
        this.budget = budget;
    }
    /** Follows the message's next pointer. A palette's colours are in the format of the surface that is drawn on. */
    Optional<Raster> read(Incoming message, Use use, Surfaces.Surface target) throws WireException {
        int pointer = message.s32();
        if (pointer == 0) {
            return Optional.empty();
        }
        Incoming in = message.at(pointer);
        long id = in.s64();
        int type = in.u8();
        boolean keep = (in.u8() & (KEEP | REPLACE)) != 0;
        // Skip the size, which is repeated with the pixel data.
        in.s64();
        IntFunction<int[]> memory = keep || use != Use.SOURCE ? int[]::new : this::spare;
        Raster image = switch (type) {
            case BITMAP -> bitmap(in, use, target, memory);
            case LZ -> LzImage.decode(in.view(in.s32()), BLACK_AND_WHITE, memory);
            case LZ_WITH_PALETTE -> {
                int flags = in.u8();
                int length = in.s32();
                int[] palette = palette(in, flags, use, target);
                yield LzImage.decode(in.view(length), palette, memory);
            }
            case CACHED, CACHED_LOSSLESS -> known(kept.get(id), "image");
            case SURFACE -> surfaces.get(in.s32()).raster();
            default -> throw new Unsupported(Text.of("console.spice.cannotDraw"), "SPICE image type " + type);
        };
        if (keep && type != SURFACE) {
            forget(id);
            budget.take(image.pixels.length);
            kept.put(id, image);
        }
        return Optional.of(image);
    }

    Raster require(Incoming message, Use use, Surfaces.Surface target) throws WireException {
        return read(message, use, target).orElseThrow(() -> new WireException("a drawing lacks its image"));
    }

    void forget(long id) {
        Optional.ofNullable(kept.remove(id)).ifPresent(gone -> budget.giveBack(gone.pixels));
    }

    void forgetAll() {
        List.copyOf(kept.keySet()).forEach(this::forget);
    }

    void forgetPalette(long id) {
        palettes.remove(id);
    }

    void forgetPalettes() {
        palettes.clear();
    }

    private Raster bitmap(Incoming in, Use use, Surfaces.Surface target, IntFunction<int[]> memory)
            throws WireException {
        PixelLayout layout = PixelLayout.numbered(in.u8());
        int flags = in.u8();
        int width = in.s32();
        int height = in.s32();
        int stride = in.s32();
        int area = Raster.area(width, height);
        int[] palette = palette(in, flags, use, target);
        if (stride < layout.rowBytes(width)) {
            throw new WireException("a bitmap's rows are too short");
        }
        ByteBuffer data = in.view((long) stride * height);
        int[] pixels = memory.apply(area);
        // QEMU's images are narrow strips, so converting them row by row would be slow.
        if (layout.bits == Integer.SIZE && stride == layout.rowBytes(width) && (flags & TOP_DOWN) != 0) {
            layout.unpack(data, 0, palette, pixels, 0, area);
        } else {
            for (int row = 0; row < height; row++) {
                layout.unpack(
                        data,
                        row * stride,
                        palette,
                        pixels,
                        ((flags & TOP_DOWN) != 0 ? row : height - 1 - row) * width,
                        width);
            }
        }
        return new Raster(width, height, pixels, layout.hasAlpha());
    }

    private int[] palette(Incoming in, int flags, Use use, Surfaces.Surface target) throws WireException {
        int[] entries;
        if ((flags & KEPT_PALETTE) != 0) {
            entries = known(palettes.get(in.s64()), "palette");
        } else {
            int pointer = in.s32();
            if (pointer == 0) {
                return BLACK_AND_WHITE;
            }
            Incoming there = in.at(pointer);
            long id = there.s64();
            int count = Math.min(COLOURS, there.u16());
            entries = new int[COLOURS];
            there.view((long) Integer.BYTES * count).asIntBuffer().get(entries, 0, count);
            if ((flags & KEEP_PALETTE) != 0 && palettes.put(id, entries) == null && palettes.size() > MOST_PALETTES) {
                throw new WireException("the server keeps too many palettes");
            }
        }
        return use == Use.MASK
                ? BLACK_AND_WHITE
                : IntStream.of(entries)
                        .map(entry -> target.colour(entry) | Picture.OPAQUE)
                        .toArray();
    }

    private int[] spare(int count) {
        if (spare.length < count) {
            spare = new int[count];
        }
        return spare;
    }

    private static <T> T known(@Nullable T found, String what) throws WireException {
        if (found == null) {
            throw new WireException("the server names a cached " + what + " that it has not sent");
        }
        return found;
    }

    boolean isSurface(Raster image) {
        return surfaces.has(image);
    }
}
