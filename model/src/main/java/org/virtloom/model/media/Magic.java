package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Compares the magic bytes that identify file formats. */
final class Magic {
    private Magic() {}

    static boolean has(byte[] bytes, int at, String magic) {
        return at + magic.length() <= bytes.length && new String(bytes, at, magic.length(), ISO_8859_1).equals(magic);
    }
}
