package org.virtloom.connection.console.vnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.transport.StreamLink;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Picture;

/** The hand-written messages of a VNC server, and the resulting state of the display. */
final class Script {
    static final int SIDE = 8;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Map<Integer, Deflater> streams = new HashMap<>();

    /** All that a display did with a script, up to its end. */
    static final class Outcome implements Display.Listener {
        final List<Framebuffer> frames = new ArrayList<>();
        final List<CursorShape> cursors = new ArrayList<>();
        final List<Object> notices = new ArrayList<>();
        final ByteArrayOutputStream sent = new ByteArrayOutputStream();
        Throwable failure;

        @Override
        public void painted(Framebuffer screen) {
            frames.add(screen);
        }

        @Override
        public void cursorChanged(CursorShape shape) {
            cursors.add(shape);
        }

        @Override
        public void pointerIsRelative(boolean relative) {
            notices.add(relative);
        }

        @Override
        public void clipboardChanged(String text) {
            notices.add(text);
        }

        @Override
        public void resizeRefused() {
            notices.add("refused");
        }

        /** The start of a row of the last frame, as RGB. */
        int[] row(int y, int width) {
            int[] row = new int[width];
            frames.get(frames.size() - 1).getRow(0, y, row, 0, width);
            return IntStream.of(row).map(pixel -> pixel ^ Picture.OPAQUE).toArray();
        }
    }

    /** A server that wants no login, and has a small screen. */
    static Script loggedIn() {
        return new Script().text("RFB 003.008\n").hex("0101 00000000").screen();
    }

    static Outcome play(byte[] script, Optional<String> password) {
        Outcome outcome = new Outcome();

        Link link = new StreamLink(new ByteArrayInputStream(script), outcome.sent, () -> {});
        VncDisplay display = VncDisplay.open(
                List.of(() -> link),
                new VncDisplay.Options(password, plain -> plain, Encoding.preferred(false)),
                outcome);
        outcome.failure = display.ended().handle((done, failure) -> failure).join();
        return outcome;
    }

    Outcome play() {
        return play(toBytes(), Optional.empty());
    }

    byte[] toBytes() {
        return bytes.toByteArray();
    }

    Script screen() {
        return shorts(SIDE, SIDE).hex("00".repeat(16) + "00000002").text("vm");
    }

    Script text(String text) {
        bytes.writeBytes(text.getBytes(StandardCharsets.ISO_8859_1));
        return this;
    }

    Script hex(String digits) {
        bytes.writeBytes(parse(digits));
        return this;
    }

    /** An update of one rectangle, whose data must follow. */
    Script update(int x, int y, int width, int height, int encoding) {
        return shorts(0, 1, x, y, width, height, encoding >> 16, encoding);
    }

    Script zrle(String digits) {
        byte[] packed = pack(-1, digits);
        shorts(packed.length >> 16, packed.length);
        bytes.writeBytes(packed);
        return this;
    }

    Script tight(int stream, String digits) {
        byte[] packed = pack(stream, digits);
        assertThat(packed).hasSizeLessThan(0x80);
        bytes.write(packed.length);
        bytes.writeBytes(packed);
        return this;
    }

    /** A message of the extended clipboard. */
    Script clipboard(String flags, String digits) {
        byte[] packed = pack(-2 - bytes.size(), digits);
        hex("03000000").shorts(-1, -4 - packed.length).hex(flags);
        bytes.writeBytes(packed);
        return this;
    }

    private Script shorts(int... numbers) {
        IntStream.of(numbers).forEach(number -> hex("%04x".formatted(number & 0xffff)));
        return this;
    }

    private byte[] pack(int stream, String digits) {
        Deflater deflater = streams.computeIfAbsent(stream, unused -> new Deflater());
        deflater.setInput(parse(digits));
        byte[] packed = new byte[1 << 16];
        return Arrays.copyOf(packed, deflater.deflate(packed, 0, packed.length, Deflater.SYNC_FLUSH));
    }

    private static byte[] parse(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }
}
