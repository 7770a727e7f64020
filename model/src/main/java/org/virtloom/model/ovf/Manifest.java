package org.virtloom.model.ovf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** The checksums of an appliance's files, by name. */
public record Manifest(Map<String, Checksum> checksums) {
    // VMware writes "SHA256(a)= 1f", VirtualBox "SHA256 (a) = 1f", and OpenSSL 3 "SHA2-256(a)= 1f".
    private static final Pattern LINE =
            Pattern.compile("(?i)SHA(?:2?-)?(1|256|384|512)\\s*\\((.+)\\)\\s*=\\s*(\\p{XDigit}+)");
    // The format of sha256sum and similar tools.
    private static final Pattern SUM_LINE =
            Pattern.compile("(\\p{XDigit}{40}|\\p{XDigit}{64}|\\p{XDigit}{128}) [ *](.+)");

    public static Manifest parse(byte[] file) throws InputException {
        Map<String, Checksum> found = new LinkedHashMap<>();
        String text = DecodedText.of(file).text();
        List<String> lines = (text.contains("\uFFFD") ? new String(file, ISO_8859_1) : text)
                .lines()
                .map(String::strip)
                .toList();
        for (int index = 0; index < lines.size(); index++) {
            Matcher line = LINE.matcher(lines.get(index));
            Matcher sum = SUM_LINE.matcher(lines.get(index));
            if (line.matches()) {
                found.put(line.group(2), new Checksum("SHA-" + line.group(1), line.group(3)));
            } else if (sum.matches()) {
                int digits = sum.group(1).length();
                found.put(sum.group(2), new Checksum("SHA-" + (digits == 40 ? 1 : digits * 4), sum.group(1)));
            } else if (!lines.get(index).isEmpty()) {
                throw new InputException(Text.of("ovf.badManifest", index + 1));
            }
        }
        return new Manifest(found);
    }

    /** In VMware's spelling, which is the standard's. */
    public byte[] toBytes() {
        return checksums.entrySet().stream()
                .map(entry -> entry.getValue().algorithm().replace("-", "") + "(" + entry.getKey() + ")= "
                        + entry.getValue().hex() + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8);
    }
}
