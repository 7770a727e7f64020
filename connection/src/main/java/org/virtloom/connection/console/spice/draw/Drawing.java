package org.virtloom.connection.console.spice.draw;

import java.util.function.IntBinaryOperator;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Picture;

/** One drawing operation, read from its message and carried out on its surface. */
final class Drawing {
    static final int COPY_BITS = 104;
    static final int FILL = 302;
    static final int ALPHA_BLEND = 313;
    private static final int OPAQUE = 303;
    private static final int COPY = 304;
    private static final int BLEND = 305;
    private static final int BLACKNESS = 306;
    private static final int WHITENESS = 307;
    private static final int INVERT = 308;
    private static final int TERNARY = 309;
    private static final int STROKE = 310;
    private static final int TEXT = 311;
    private static final int TRANSPARENT = 312;
    private static final int SOLID = 1;
    private static final int PATTERN = 2;
    private static final int SMOOTH = 0;
    private static final int SURFACE_HAS_ALPHA = 2;
    private static final int RGB = 0xff_ffff;
    final Raster target;
    final Stencil stencil;
    private final Incoming in;
    private final Images images;
    private final Surfaces.Surface surface;

    Drawing(Incoming in, Surfaces surfaces, Images images) throws WireException {
        this.in = in;
        this.images = images;
        surface = surfaces.get(in.s32());
        target = surface.raster();
        stencil = new Stencil(in, target);
    }

    void perform() throws WireException {
        switch (in.type()) {
            case COPY_BITS -> move();
            case FILL -> {
                Paint brush = brush();
                int operation = in.u16();
                mask();
                combine(brush, operation, Blending.NOT_BRUSH);
            }
            case COPY, BLEND -> copy();
            case OPAQUE, TERNARY -> imageWithBrush();
            case BLACKNESS, WHITENESS, INVERT -> {
                mask();
                paint((x, y) -> in.type() == INVERT ? ~target.at(x, y) : in.type() == WHITENESS ? -1 : 0);
            }
            case STROKE -> {
                Strokes.trace(in, stencil);
                combine(brush(), in.u16(), Blending.NOT_BRUSH);
            }
            case TEXT -> text();
            case TRANSPARENT -> transparent();
            default -> alphaBlend();
        }
    }

    private void move() throws WireException {
        Area box = stencil.box;
        int right = box.x() - Stencil.coordinate(in);
        int down = box.y() - Stencil.coordinate(in);
        Area from = stencil.bounds.moved(-right, -down).intersection(target.bounds());
        Area to = from.moved(right, down);
        if (!to.equals(stencil.bounds)) {
            stencil.narrow((x, y) -> to.contains(x, y) ? 1 : 0);
        }
        put(Source.of(target, from, to, false, target));
    }

    private void copy() throws WireException {
        Raster image = image();
        Area part = Stencil.rectangle(in);
        int operation = in.u16();
        Source source = source(image, part, in.u8() == SMOOTH);
        mask();
        if (operation == Blending.PUT) {
            put(source);
        } else {
            combine(source, operation, Blending.NOT_SOURCE);
        }
    }

    private void imageWithBrush() throws WireException {
        Raster image = image();
        Area part = Stencil.rectangle(in);
        Paint brush = brush();
        int operation = in.type() == TERNARY ? in.u8() : in.u16();
        Source source = source(image, part, in.u8() == SMOOTH);
        mask();
        IntBinaryOperator binary = Blending.operation(operation, Blending.NOT_BRUSH, Blending.NOT_SOURCE);
        paint((x, y) -> in.type() == TERNARY
                ? Blending.ternary(operation, brush.at(x, y), source.at(x, y), target.at(x, y))
                : binary.applyAsInt(brush.at(x, y), source.at(x, y)));
    }

    private void text() throws WireException {
        Paint coverage = Glyphs.coverage(in.at(in.s32()), stencil);
        Area back = Stencil.rectangle(in);
        Paint ink = brush();
        Paint paper = brush();
        paint((x, y) ->
                Blending.mix(back.contains(x, y) ? paper.at(x, y) : target.at(x, y), ink.at(x, y), coverage.at(x, y)));
    }

    private void transparent() throws WireException {
        Source source = source(image(), Stencil.rectangle(in), false);
        // The colour comes in the image's own format, and then in 32 bits.
        in.s32();
        int key = in.s32() & RGB;
        paint((x, y) -> (source.at(x, y) & RGB) == key ? target.at(x, y) : source.at(x, y));
    }

    private void alphaBlend() throws WireException {
        int flags = in.u8();
        int strength = in.u8();
        Raster image = image();
        Source source = source(image, Stencil.rectangle(in), false);
        int solid = images.isSurface(image) && (flags & SURFACE_HAS_ALPHA) == 0 ? Picture.OPAQUE : 0;
        paint((x, y) -> Blending.over(source.at(x, y) | solid, strength, target.at(x, y)));
    }

    private Raster image() throws WireException {
        return images.require(in, Images.Use.SOURCE, surface);
    }

    private Source source(Raster image, Area part, boolean smooth) throws WireException {
        return Source.of(image, part, stencil.box, smooth, target);
    }

    private Paint brush() throws WireException {
        int type = in.u8();
        if (type == PATTERN) {
            Raster tile = images.require(in, Images.Use.PATTERN, surface);
            int left = Stencil.coordinate(in);
            int top = Stencil.coordinate(in);
            return (x, y) -> tile.at(Math.floorMod(x - left, tile.width), Math.floorMod(y - top, tile.height));
        }
        int colour = type == SOLID ? surface.colour(in.s32()) : 0;
        return (x, y) -> colour;
    }

    private void mask() throws WireException {
        boolean inverted = (in.u8() & 1) != 0;
        int right = Stencil.coordinate(in) - stencil.box.x();
        int down = Stencil.coordinate(in) - stencil.box.y();
        images.read(in, Images.Use.MASK, surface).ifPresent(mask -> {
            Area bounds = mask.bounds();
            stencil.narrow((x, y) ->
                    bounds.contains(x + right, y + down) && ((mask.at(x + right, y + down) & RGB) == 0) == inverted
                            ? 1
                            : 0);
        });
    }
    // Nearly all drawing commands take the fast path here.
    private void put(Source source) {
        if (source.isStretched() || (source.image().hasAlpha && !target.hasAlpha)) {
            paint(source);
        } else {
            stencil.forEachRun((y, left, right) -> System.arraycopy(
                    source.image().pixels,
                    source.index(left, y),
                    target.pixels,
                    y * target.width + left,
                    right - left));
        }
    }

    private void combine(Paint upper, int operation, int notUpper) {
        IntBinaryOperator rule = Blending.operation(operation, notUpper, Blending.NOT_TARGET);
        paint((x, y) -> rule.applyAsInt(upper.at(x, y), target.at(x, y)));
    }

    private void paint(Paint result) {
        int solid = target.hasAlpha ? 0 : Picture.OPAQUE;
        stencil.forEachRun((y, left, right) -> {
            for (int x = left; x < right; x++) {
                target.pixels[y * target.width + x] = result.at(x, y) | solid;
            }
        });
    }
}
