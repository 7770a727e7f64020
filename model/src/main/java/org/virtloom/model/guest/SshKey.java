package org.virtloom.model.guest;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** One line of an {@code authorized_keys} file. */
public record SshKey(String line) {
    // Options may come before the key type.
    private static final Pattern PARTS =
            Pattern.compile("(?:^|\\s)((?:ssh|ecdsa|sk)-[\\w@.-]+)\\s+([A-Za-z0-9+/]+=*)(?:\\s+(.*))?$");

    /** Reads what the user has pasted, a key on each line. */
    public static List<SshKey> parseAll(String text) throws InputException {
        if (text.contains("PRIVATE KEY") || text.contains("PuTTY-User-Key-File")) {
            throw new InputException(Text.of("guest.keys.private"));
        }
        List<SshKey> keys = new ArrayList<>();
        List<String> lines = text.lines().map(String::strip).toList();
        for (int index = 0; index < lines.size(); index++) {
            SshKey key = new SshKey(lines.get(index));
            if (key.isValid()) {
                keys.add(key);
            } else if (!key.line.isEmpty() && !key.line.startsWith("#")) {
                throw new InputException(Text.of("guest.keys.bad", index + 1));
            }
        }
        return keys.stream().distinct().toList();
    }

    public boolean isValid() {
        return !line.startsWith("#")
                && line.chars().noneMatch(letter -> Character.isISOControl(letter) && letter != '\t')
                && parts().flatMap(SshKey::data).isPresent();
    }

    /** Its comment, or else its type. For a line that is not a key, the whole line. */
    public String name() {
        return parts().map(parts -> parts.group(3) == null ? parts.group(1) : parts.group(3))
                .orElse(line);
    }

    /** As {@code ssh-keygen -l} prints it; empty for a line that is no key. */
    public String fingerprint() {
        return parts().flatMap(SshKey::data)
                .map(data -> "SHA256:" + Base64.getEncoder().withoutPadding().encodeToString(sha256(data)))
                .orElse("");
    }

    private Optional<MatchResult> parts() {
        return PARTS.matcher(line).results().findFirst();
    }

    // A key is a sequence of length-prefixed fields, and the first repeats the type. This reveals a truncated key.
    private static Optional<byte[]> data(MatchResult parts) {
        try {
            ByteBuffer data = ByteBuffer.wrap(Base64.getDecoder().decode(parts.group(2)));
            boolean typed =
                    new String(data.array(), StandardCharsets.ISO_8859_1).startsWith(parts.group(1), Integer.BYTES);
            int fields = 0;
            // A certificate also has fields without a length.
            boolean certificate = parts.group(1).contains("-cert-");
            for (; !certificate && data.hasRemaining(); fields++) {
                int length = data.getInt();
                data.position(data.position() + (length < 0 ? data.limit() : length));
            }
            return typed && (certificate || fields > 1) ? Optional.of(data.array()) : Optional.empty();
        } catch (IllegalArgumentException | BufferUnderflowException damaged) {
            return Optional.empty();
        }
    }

    private static byte[] sha256(byte[] data) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(data);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
