package org.virtloom.model.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * The text of a file, in whichever encoding an editor saved it.
 *
 * @param marked whether the file began with a byte-order mark
 */
public record DecodedText(String text, Charset charset, boolean marked) {
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    // UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
    private static final List<Charset> MARKED_CHARSETS = List.of(
            UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);

    /** Bytes that are not valid in the detected encoding become U+FFFD. */
    public static DecodedText of(byte[] bytes) {
        for (Charset charset : MARKED_CHARSETS) {
            byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
            if (bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
                return new DecodedText(
                        new String(bytes, mark.length, bytes.length - mark.length, charset), charset, true);
            }
        }
        Charset charset = unmarkedCharset(bytes);
        return new DecodedText(new String(bytes, charset), charset, false);
    }

    // These files begin with an ASCII character, so a zero among the first two bytes means UTF-16.
    private static Charset unmarkedCharset(byte[] bytes) {
        if (bytes.length < 2 || (bytes[0] == 0) == (bytes[1] == 0)) {
            return UTF_8;
        }
        return bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
}
