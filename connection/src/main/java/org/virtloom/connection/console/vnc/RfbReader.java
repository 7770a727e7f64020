package org.virtloom.connection.console.vnc;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Picture;

/** Reads a VNC server's messages after the login, paints them, and asks for the next. */
final class RfbReader implements ColourDepth.Requests, AutoCloseable {
    private static final int DESKTOP_SIZE = -223;
    private static final int LAST_RECTANGLE = -224;
    private static final int CURSOR = -239;
    private static final int POINTER_KIND = -257;
    private static final int EXTENDED_KEYS = -258;
    private static final int EXTENDED_DESKTOP_SIZE = -308;
    // zlib's level 2: higher ones cost the host much time and save little.
    private static final int LIGHT_COMPRESSION = -254;
    private static final int NO_COMPRESSION = -256;
    private static final int LARGEST_CURSOR = 512;
    private static final int LONGEST_NAME = 4096;
    private static final int RESIZE_FORWARDED = 4;

    private static final int REDUCED_BITS = 4;

    final ColourDepth depth = new ColourDepth(this, Scheduler.SYSTEM);
    private final RfbInput in;
    private final RfbOutput out;
    private final RfbClipboard clipboard;
    private final Display.Listener listener;
    private final TightDecoder tight;
    private final ZrleDecoder zrle;
    private volatile Framebuffer screen = new Framebuffer(1, 1);
    private volatile boolean takesKeyPlaces;
    private volatile Optional<Integer> resizableScreen = Optional.empty();
    private volatile List<Encoding> preferred = List.of();
    private final CompressionChoice compressionChoice = new CompressionChoice(this::compress);
    private List<Encoding> asked = List.of();
    private int compression = LIGHT_COMPRESSION;
    private int[] row = new int[1];

    RfbReader(InputStream link, RfbOutput out, RfbClipboard clipboard, Display.Listener listener) {
        in = new RfbInput(link);
        this.out = out;
        this.clipboard = clipboard;
        this.listener = listener;
        tight = new TightDecoder(in);
        zrle = new ZrleDecoder(in);
    }

    /** Reads the server's description of its screen, and sends our pixel format and encodings. */
    void begin(List<Encoding> encodings) throws IOException {
        resize(in.u16(), in.u16());
        in.skip(16);
        int nameLength = in.s32();
        if (nameLength < 0 || nameLength > LONGEST_NAME) {
            throw new WireException(
                    "the screen's name claims to be " + Integer.toUnsignedString(nameLength) + " bytes long");
        }
        in.skip(nameLength);
        preferred = encodings;
        allColours();
    }

    @Override
    public void fewerColours() {
        ask(List.of(Encoding.ZRLE, Encoding.COPY_RECT, Encoding.RAW));
        out.pixelFormat(REDUCED_BITS);
    }

    // Tight changes its pixel size with fewer colours, so Tight and reduced colours are never used together.
    @Override
    public void allColours() {
        out.pixelFormat(Byte.SIZE);
        ask(preferred);
        out.requestUpdate(false, screen);
    }

    /** Reads one message, and returns whether it contained pixels. */
    boolean next() throws IOException {
        int type = in.u8();
        switch (type) {
            case 0 -> {
                return update();
            }
            // A colour map and the bell, for which we have no use.
            case 1 -> {
                in.skip(3);
                in.skip(6L * in.u16());
            }
            case 2 -> {}
            case 3 -> clipboard.read(in);
            default -> throw new WireException("a message is of the unknown type " + type);
        }
        return false;
    }

    Framebuffer screen() {
        return screen;
    }

    boolean takesKeyPlaces() {
        return takesKeyPlaces;
    }

    /** The id of the screen, if the server takes requests to resize it. */
    Optional<Integer> resizableScreen() {
        return resizableScreen;
    }

    @Override
    public void close() {
        depth.allow(false);
        tight.close();
        zrle.close();
    }

    private synchronized void compress(boolean wanted) {
        compression = wanted ? LIGHT_COMPRESSION : NO_COMPRESSION;
        ask(asked);
    }

    private synchronized void ask(List<Encoding> encodings) {
        asked = encodings;
        out.encodings(Stream.concat(
                        encodings.stream().map(encoding -> encoding.number),
                        Stream.of(
                                compression,
                                EXTENDED_DESKTOP_SIZE,
                                DESKTOP_SIZE,
                                LAST_RECTANGLE,
                                CURSOR,
                                POINTER_KIND,
                                EXTENDED_KEYS,
                                RfbClipboard.EXTENDED))
                .toList());
    }

    private boolean update() throws IOException {
        long began = depth.begin();
        long waited = in.waitedNanos();
        long pixels = 0;
        in.skip(1);
        Framebuffer before = screen;
        boolean painted = false;
        for (int left = in.u16(); left > 0; left--) {
            Area area = new Area(in.u16(), in.u16(), in.u16(), in.u16());
            int encoding = in.s32();
            if (encoding == LAST_RECTANGLE) {
                break;
            }
            if (encoding < 0) {
                pseudoRectangle(area, encoding);
            } else {
                paint(area, encoding);
                painted = true;
                pixels += (long) area.width() * area.height();
            }
        }
        depth.end(began, pixels);
        if (pixels > ColourDepth.SMALL_PIXELS) {
            compressionChoice.updated(began, Scheduler.SYSTEM.nanos(), in.waitedNanos() - waited, pixels);
        }
        out.requestUpdate(screen.equals(before), screen);
        if (painted) {
            listener.painted(screen);
        }
        return painted;
    }

    private void paint(Area area, int encoding) throws IOException {
        requireOnScreen(area);
        if (encoding == Encoding.TIGHT.number) {
            tight.decode(area, screen, row);
        } else if (encoding == Encoding.ZRLE.number) {
            zrle.decode(area, screen, depth.isReduced());
        } else if (encoding == Encoding.COPY_RECT.number) {
            copy(new Area(in.u16(), in.u16(), area.width(), area.height()), area);
        } else if (encoding == Encoding.RAW.number) {
            for (int y = area.y(); y < area.bottom(); y++) {
                in.pixels(row, area.width());
                screen.putRow(area.x(), y, row, 0, area.width());
            }
        } else {
            throw unasked(encoding);
        }
        screen.touch(area);
    }

    private void copy(Area from, Area to) throws WireException {
        requireOnScreen(from);
        for (int step = 0; step < to.height(); step++) {
            // The areas may overlap, so each row is read before it is written over.
            int y = to.y() > from.y() ? to.height() - 1 - step : step;
            screen.getRow(from.x(), from.y() + y, row, 0, to.width());
            screen.putRow(to.x(), to.y() + y, row, 0, to.width());
        }
    }

    private void pseudoRectangle(Area area, int encoding) throws IOException {
        switch (encoding) {
            case DESKTOP_SIZE -> resize(area.width(), area.height());
            case EXTENDED_DESKTOP_SIZE -> layout(area);
            case CURSOR -> cursor(area);
            case POINTER_KIND -> listener.pointerIsRelative(area.x() == 0);
            case EXTENDED_KEYS -> takesKeyPlaces = true;
            default -> throw unasked(encoding);
        }
    }

    // In this message, x is who requested the change (1 is this client), and y is the result code.
    private void layout(Area area) throws IOException {
        int screens = in.u8();
        in.skip(3);
        if (screens > 0) {
            resizableScreen = Optional.of(in.s32());
            in.skip(16L * screens - Integer.BYTES);
        }
        if (area.x() != 1 || area.y() == 0) {
            resize(area.width(), area.height());
        } else if (area.y() != RESIZE_FORWARDED) {
            listener.resizeRefused();
        }
    }

    private void cursor(Area area) throws IOException {
        int width = area.width();
        if (width > LARGEST_CURSOR || area.height() > LARGEST_CURSOR) {
            throw new WireException("the pointer claims to be " + width + " by " + area.height() + " pixels");
        }
        int[] pixels = new int[width * area.height()];
        int[] line = new int[width];
        for (int y = 0; y < area.height(); y++) {
            in.pixels(line, width);
            System.arraycopy(line, 0, pixels, y * width, width);
        }
        for (int y = 0; y < area.height(); y++) {
            byte[] mask = in.bytes((width + 7) / 8);
            for (int x = 0; x < width; x++) {
                if ((mask[x / 8] & (0x80 >> (x % 8))) == 0) {
                    pixels[y * width + x] = 0;
                }
            }
        }
        listener.cursorChanged(new CursorShape(new Picture(width, area.height(), pixels), area.x(), area.y()));
    }

    private void resize(int width, int height) throws WireException {
        if (!Picture.isSane(width, height)) {
            throw new WireException("the screen claims to be " + width + " by " + height + " pixels");
        }
        if (width != screen.width() || height != screen.height()) {
            screen = new Framebuffer(width, height);
            row = new int[width];
        }
    }

    private void requireOnScreen(Area area) throws WireException {
        if (!screen.contains(area)) {
            throw new WireException("a rectangle lies outside the screen: " + area);
        }
    }

    private static WireException unasked(int encoding) {
        return new WireException("a rectangle has encoding " + encoding + ", which was not asked for");
    }
}
