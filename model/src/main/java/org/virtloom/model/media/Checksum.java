package org.virtloom.model.media;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * The checksum that a manifest lists for a file.
 *
 * @param algorithm as Java names it, such as SHA-256
 */
public record Checksum(String algorithm, String hex) {
    public static MessageDigest digest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("The JDK lacks " + algorithm, e);
        }
    }

    public boolean matches(byte[] computed) {
        return HexFormat.of().formatHex(computed).equalsIgnoreCase(hex);
    }
}
