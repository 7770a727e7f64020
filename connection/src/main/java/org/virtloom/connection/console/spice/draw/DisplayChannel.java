package org.virtloom.connection.console.spice.draw;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Text;

/** Draws what one video card shows. */
public final class DisplayChannel implements SpiceChannel.Handler {
    /**
     * Monitor configuration, preferred compression, and a list of video codecs. That list is empty, so video arrives as
     * ordinary drawing commands.
     */
    public static final int CAPABILITIES = 1 << 1 | 1 << 6 | 1 << 8;

    private static final int CHOOSES_COMPRESSION = 6;
    private static final int UNCOMPRESSED = 1;
    private static final int LZ = 6;
    private static final int CACHE_PIXELS = 8 << 20;
    private static final int MOST_HEADS = 16;
    private static final long LONGEST_SILENCE_NANOS = 16_000_000;
    private static final Area NOTHING = new Area(0, 0, 0, 0);
    private static final int INIT = 101;
    private static final int PREFER_COMPRESSION = 103;
    private static final int MARK = 102;
    private static final int RESET = 103;
    private static final int FORGET_IMAGES = 105;
    private static final int FORGET_ALL_IMAGES = 106;
    private static final int FORGET_PALETTE = 107;
    private static final int FORGET_ALL_PALETTES = 108;
    private static final int STREAM_CLIP = 124;
    private static final int STREAM_DESTROY = 125;
    private static final int STREAM_DESTROY_ALL = 126;
    private static final int CREATE_SURFACE = 314;
    private static final int DESTROY_SURFACE = 315;
    private static final int MONITORS = 317;
    private static final int STREAM_REPORTS = 319;
    private static final int GL_SCANOUT = 320;
    private static final int GL_DRAW = 321;
    /** Called on the channel's thread. */
    public interface Listener {
        /**
         * The card has a new primary surface, or its monitor layout changed. {@code heads} is sorted by monitor number.
         */
        void arranged(Raster screen, SortedMap<Integer, Area> heads);

        void drawn(Area area);
    }

    private final Surfaces surfaces;
    private final Images images;
    private final boolean compressed;
    private final Listener listener;
    private Raster screen = new Raster(0, 0, new int[0], false);
    private SortedMap<Integer, Area> heads = new TreeMap<>();
    private Area untold = NOTHING;
    private long untoldSince;

    public DisplayChannel(boolean compressed, PixelBudget budget, Listener listener) {
        this.compressed = compressed;
        this.listener = listener;
        surfaces = new Surfaces(budget);
        images = new Images(surfaces, budget);
    }

    @Override
    public void linked(SpiceChannel channel) {
        // Send the preferred compression first, since the server answers INIT with the whole screen.
        if (channel.serverCan(CHOOSES_COMPRESSION)) {
            channel.send(new Outgoing(PREFER_COMPRESSION).u8(compressed ? LZ : UNCOMPRESSED));
        }
        // Each channel has its own cache, so that it never waits for another channel.
        int cache = channel.id().id() + 1;
        channel.send(new Outgoing(INIT).u8(cache).s64(CACHE_PIXELS).u8(cache).s32(1 << 16));
    }

    @Override
    public void received(Incoming message) throws WireException {
        int type = message.type();
        if (type == Drawing.COPY_BITS || (type >= Drawing.FILL && type <= Drawing.ALPHA_BLEND)) {
            Drawing drawing = new Drawing(message, surfaces, images);
            drawing.perform();
            if (drawing.target.equals(screen)) {
                note(drawing.stencil.bounds);
            }
            return;
        }
        switch (type) {
            case CREATE_SURFACE -> create(message);
            case DESTROY_SURFACE ->
                surfaces.destroy(message.s32()).filter(screen::equals).ifPresent(gone -> blacken());
            case MONITORS -> readHeads(message);
            case FORGET_IMAGES -> {
                for (int left = message.u16(); left > 0; left--) {
                    message.u8();
                    images.forget(message.s64());
                }
            }
            case FORGET_ALL_IMAGES -> images.forgetAll();
            case FORGET_PALETTE -> images.forgetPalette(message.s64());
            case FORGET_ALL_PALETTES, RESET -> images.forgetPalettes();
            case MARK,
                    STREAM_CLIP,
                    STREAM_DESTROY,
                    STREAM_DESTROY_ALL,
                    STREAM_REPORTS -> { // The server sends stream messages even when it sends no video.
            }
            case GL_SCANOUT, GL_DRAW -> throw new Unsupported(Text.of("console.spice.openGl"), "");
            default -> throw new Unsupported(Text.of("console.spice.cannotDraw"), "SPICE display message " + type);
        }
    }

    @Override
    public void waiting(boolean caughtUp) {
        if (caughtUp || System.nanoTime() - untoldSince > LONGEST_SILENCE_NANOS) {
            tell();
        }
    }
    // QEMU sends an update as adjacent strips. Merging them into one area makes drawing in the window much faster.
    private void note(Area area) {
        if (area.isEmpty()) {
            return;
        }
        if (size(untold.union(area)) > 2 * (size(untold) + size(area))) {
            tell();
        }
        if (untold.isEmpty()) {
            untold = area;
            untoldSince = System.nanoTime();
        } else {
            untold = untold.union(area);
        }
    }

    private void tell() {
        if (!untold.isEmpty()) {
            listener.drawn(untold);
            untold = NOTHING;
        }
    }

    private static long size(Area area) {
        return (long) area.width() * area.height();
    }

    private void create(Incoming message) throws WireException {
        int id = message.s32();
        int width = message.s32();
        int height = message.s32();
        int format = message.s32();
        boolean isScreen = (message.s32() & 1) != 0;
        Raster created = surfaces.create(id, width, height, format, isScreen);
        if (isScreen) {
            // With one monitor, its new size arrives a moment later. Until then the old size would crop the screen.
            if (heads.size() == 1 && !created.bounds().equals(screen.bounds())) {
                heads = new TreeMap<>();
            }
            screen = created;
            arrange();
        }
    }

    private void readHeads(Incoming message) throws WireException {
        int count = message.u16();
        message.u16();
        if (count > MOST_HEADS) {
            throw new WireException("a card claims " + count + " monitors");
        }
        heads = new TreeMap<>();
        for (int left = count; left > 0; left--) {
            int number = message.s32();
            message.s32();
            int width = Stencil.coordinate(message);
            int height = Stencil.coordinate(message);
            heads.put(number, new Area(Stencil.coordinate(message), Stencil.coordinate(message), width, height));
            message.s32();
        }
        arrange();
    }

    private void arrange() {
        SortedMap<Integer, Area> shown = new TreeMap<>(heads);
        shown.replaceAll((number, head) -> head.intersection(screen.bounds()));
        shown.values().removeIf(Area::isEmpty);
        if (!screen.bounds().isEmpty()) {
            listener.arranged(screen, shown.isEmpty() ? new TreeMap<>(Map.of(0, screen.bounds())) : shown);
        }
    }

    private void blacken() {
        Arrays.fill(screen.pixels, Picture.OPAQUE);
        listener.drawn(screen.bounds());
    }
}
