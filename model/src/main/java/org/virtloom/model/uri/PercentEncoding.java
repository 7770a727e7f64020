package org.virtloom.model.uri;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Percent-escapes over UTF-8. Unlike in web forms, a plus sign is just a plus sign. */
final class PercentEncoding {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PercentEncoding() {}

    static String encode(String text, String keep) {
        StringBuilder encoded = new StringBuilder();
        for (byte unit : text.getBytes(UTF_8)) {
            boolean plain = unit > 0
                    && (Character.isLetterOrDigit(unit) || "-._~".indexOf(unit) >= 0 || keep.indexOf(unit) >= 0);
            encoded.append(plain ? Character.toString(unit) : "%" + HEX.toHexDigits(unit));
        }
        return encoded.toString();
    }

    static String decode(String text) throws InputException {
        byte[] bytes = text.getBytes(UTF_8);
        ByteBuffer decoded = ByteBuffer.allocate(bytes.length);
        int at = 0;
        while (at < bytes.length) {
            if (bytes[at] != '%') {
                decoded.put(bytes[at++]);
            } else if (at + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[at + 1])
                    && HexFormat.isHexDigit(bytes[at + 2])) {
                decoded.put(
                        (byte) (HexFormat.fromHexDigit(bytes[at + 1]) << 4 | HexFormat.fromHexDigit(bytes[at + 2])));
                at += 3;
            } else {
                throw new InputException(Text.of("uri.badEscape", text));
            }
        }
        try {
            String result = UTF_8.newDecoder().decode(decoded.flip()).toString();
            if (result.chars().anyMatch(Character::isISOControl)) {
                throw new InputException(Text.of("uri.controlCharacter"));
            }
            return result;
        } catch (CharacterCodingException e) {
            throw new InputException(Text.of("uri.notUtf8", text));
        }
    }
}
