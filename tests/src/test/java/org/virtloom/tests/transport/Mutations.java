package org.virtloom.tests.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Damages bytes in the ways that find faults in readers. */
final class Mutations {
    private static final int[] EDGES = {0, 1, -1, 7, 255, 1 << 16, Integer.MAX_VALUE, Integer.MIN_VALUE};
    private static final List<String> SCRAPS =
            List.of("", "<", "\"", "]", "&", "-1", "99999999999999999999", "\0", "%", "é", "\r", " ");

    private Mutations() {}

    static byte[] ofFrame(byte[] payload, Random random) {
        byte[] changed = payload.clone();
        int at = random.nextInt(payload.length);
        switch (random.nextInt(3)) {
            case 0 -> changed = Arrays.copyOf(payload, at);
            case 1 -> changed[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
            default -> ByteBuffer.wrap(changed).putInt(at & ~3, EDGES[random.nextInt(EDGES.length)]);
        }
        return changed;
    }

    static byte[] ofText(byte[] text, Random random) {
        int at = random.nextInt(text.length);
        int rest = Math.min(text.length, at + random.nextInt(4));
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        changed.write(text, 0, at);
        changed.writeBytes(SCRAPS.get(random.nextInt(SCRAPS.size())).getBytes(ISO_8859_1));
        changed.write(text, rest, text.length - rest);
        return changed.toByteArray();
    }
}
