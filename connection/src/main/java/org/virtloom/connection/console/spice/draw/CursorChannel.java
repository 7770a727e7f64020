package org.virtloom.connection.console.spice.draw;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Picture;

/** Follows the guest's pointer on one video card. */
public final class CursorChannel implements SpiceChannel.Handler {
    private static final int INIT = 101;
    private static final int RESET = 102;
    private static final int SET = 103;
    private static final int MOVE = 104;
    private static final int HIDE = 105;
    private static final int FORGET = 107;
    private static final int FORGET_ALL = 108;
    private static final int NO_SHAPE = 1;
    private static final int KEEP = 2;
    private static final int KEPT = 4;
    private static final int LONGEST_SIDE = 512;
    private static final int MOST_KEPT = 1024;
    private static final int WITH_ALPHA = 0;
    private static final int MONOCHROME = 1;
    private static final List<PixelLayout> LAYOUTS = List.of(
            PixelLayout.ARGB,
            PixelLayout.HIGH_BIT_FIRST,
            PixelLayout.HIGH_NIBBLE_FIRST,
            PixelLayout.INDEXED,
            PixelLayout.RGB_555,
            PixelLayout.RGB,
            PixelLayout.PADDED_RGB);
    private static final CursorShape HIDDEN = new CursorShape(new Picture(0, 0, new int[0]), 0, 0);
    /** Called on the channel's thread. */
    public interface Listener {
        /** Without a shape, the guest has no pointer of its own, or draws it into the screen. */
        void shaped(Optional<CursorShape> shape);

        void moved(CursorPlace place);
    }

    private final Map<Long, CursorShape> kept = new HashMap<>();
    private final PixelBudget budget;
    private final Listener listener;
    private Optional<CursorShape> shape = Optional.empty();
    private boolean visible = true;

    public CursorChannel(PixelBudget budget, Listener listener) {
        this.budget = budget;
        this.listener = listener;
    }

    @Override
    public void received(Incoming message) throws WireException {
        switch (message.type()) {
            case INIT -> {
                forgetAll();
                move(message);
                message.s32();
                set(message);
            }
            case SET -> {
                move(message);
                set(message);
            }
            case MOVE -> {
                move(message);
                if (!visible) {
                    show(true);
                }
            }
            case HIDE -> show(false);
            case RESET -> {
                forgetAll();
                shape = Optional.empty();
                show(true);
            }
            case FORGET -> forget(message.s64());
            case FORGET_ALL -> forgetAll();
            default -> { // Mouse trails are left to the desktop.
            }
        }
    }

    private void move(Incoming message) throws WireException {
        listener.moved(new CursorPlace((short) message.u16(), (short) message.u16()));
    }

    private void show(boolean shown) {
        visible = shown;
        listener.shaped(shape.map(known -> shown ? known : HIDDEN));
    }

    private void set(Incoming in) throws WireException {
        boolean shown = in.u8() != 0;
        int flags = in.u16();
        if ((flags & NO_SHAPE) == 0) {
            long id = in.s64();
            CursorShape next = (flags & KEPT) != 0 ? kept.get(id) : read(in);
            if (next == null || kept.size() > MOST_KEPT) {
                throw new WireException("the server has lost track of its pointers");
            }
            if ((flags & KEEP) != 0) {
                forget(id);
                budget.take(next.picture().pixels().length);
                kept.put(id, next);
            }
            shape = Optional.of(next);
        }
        show(shown);
    }

    private void forget(long id) {
        Optional.ofNullable(kept.remove(id))
                .ifPresent(gone -> budget.giveBack(gone.picture().pixels()));
    }

    private void forgetAll() {
        List.copyOf(kept.keySet()).forEach(this::forget);
    }

    private static CursorShape read(Incoming in) throws WireException {
        int type = in.u8();
        int width = in.u16();
        int height = in.u16();
        int hotX = in.u16();
        int hotY = in.u16();
        if (type >= LAYOUTS.size() || width > LONGEST_SIDE || height > LONGEST_SIDE) {
            throw new WireException(
                    "a pointer of type " + type + " claims to be " + width + " by " + height + " pixels");
        }
        if (width == 0 || height == 0) {
            return HIDDEN;
        }
        PixelLayout layout = LAYOUTS.get(type);
        int maskStride = (width + 7) / 8;
        int stride = layout.rowBytes(width);
        ByteBuffer first = in.view((long) stride * height);
        int[] palette = {Picture.OPAQUE, -1};
        if (layout.hasPalette() && type != MONOCHROME) {
            palette = new int[1 << layout.bits];
            for (int index = 0; index < palette.length; index++) {
                palette[index] = in.s32() | Picture.OPAQUE;
            }
        }
        ByteBuffer second = type == WITH_ALPHA ? first : in.view((long) maskStride * height);
        int[] pixels = new int[width * height];
        for (int y = 0; y < height; y++) {
            layout.unpack(type == MONOCHROME ? second : first, y * stride, palette, pixels, y * width, width);
        }
        if (type != WITH_ALPHA) {
            cutOut(pixels, width, type == MONOCHROME ? first : second, maskStride);
        }
        return new CursorShape(
                new Picture(width, height, pixels), Math.min(hotX, width - 1), Math.min(hotY, height - 1));
    }
    // Desktop cursors cannot invert the pixels under them. Such pixels become black with a white outline, so that they
    // are visible on any background.
    private static void cutOut(int[] pixels, int width, ByteBuffer mask, int stride) {
        BitSet inverting = new BitSet();
        for (int at = 0; at < pixels.length; at++) {
            int x = at % width;
            if ((mask.get(at / width * stride + x / 8) & (0x80 >> (x % 8))) != 0) {
                inverting.set(at, pixels[at] != Picture.OPAQUE);
                pixels[at] = inverting.get(at) ? Picture.OPAQUE : 0;
            }
        }
        inverting.stream()
                .flatMap(at -> IntStream.of(
                        at - width, at + width, at % width == 0 ? -1 : at - 1, (at + 1) % width == 0 ? -1 : at + 1))
                .filter(at -> at >= 0 && at < pixels.length && pixels[at] == 0)
                .forEach(at -> pixels[at] = -1);
    }
}
