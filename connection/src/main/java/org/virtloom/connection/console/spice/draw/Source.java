package org.virtloom.connection.console.spice.draw;

import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;

/** A part of an image, laid over a drawing's box and stretched to it. */
record Source(Raster image, Area part, Area box, boolean smooth) implements Paint {
    /** Copies the image first if the drawing would overwrite its own source. */
    static Source of(Raster image, Area part, Area box, boolean smooth, Raster target) throws WireException {
        if (!box.isEmpty()
                && (part.isEmpty() || !part.intersection(image.bounds()).equals(part))) {
            throw new WireException("a drawing takes pixels from outside its image");
        }
        return image.equals(target) && !box.isEmpty()
                ? new Source(image.crop(part), new Area(0, 0, part.width(), part.height()), box, smooth)
                : new Source(image, part, box, smooth);
    }

    boolean isStretched() {
        return part.width() != box.width() || part.height() != box.height();
    }
    /** The index in the image for a pixel of the box, if the image is not stretched. */
    int index(int x, int y) {
        return (y - box.y() + part.y()) * image.width + x - box.x() + part.x();
    }

    @Override
    public int at(int x, int y) {
        if (!isStretched()) {
            return image.pixels[index(x, y)];
        }
        double across = (x - box.x() + 0.5) * part.width() / box.width();
        double down = (y - box.y() + 0.5) * part.height() / box.height();
        if (!smooth) {
            return nearest((int) Math.ceil(across) - 1, (int) Math.ceil(down) - 1);
        }
        int left = (int) Math.floor(across - 0.5);
        int top = (int) Math.floor(down - 0.5);
        int rightShare = (int) ((across - 0.5 - left) * 255);
        return Blending.mix(
                Blending.mix(nearest(left, top), nearest(left + 1, top), rightShare),
                Blending.mix(nearest(left, top + 1), nearest(left + 1, top + 1), rightShare),
                (int) ((down - 0.5 - top) * 255));
    }

    private int nearest(int x, int y) {
        return image.at(
                part.x() + Math.max(0, Math.min(part.width() - 1, x)),
                part.y() + Math.max(0, Math.min(part.height() - 1, y)));
    }
}
