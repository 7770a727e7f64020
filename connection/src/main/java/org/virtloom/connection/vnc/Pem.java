package org.virtloom.connection.vnc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.UserFiles;

/** Reads certificates and keys as certtool and openssl write them, with any text around them. */
final class Pem {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z ]+)-----([A-Za-z0-9+/=\\s]+)-----END");
    // What makes a PKCS#1 key a PKCS#8 one: version 0 and the algorithm "RSA".
    private static final String RSA_PREFIX = "020100300d06092a864886f70d0101010500";

    private Pem() {}

    static List<Certificate> certificates(Path file) throws InputException {
        List<Certificate> certificates = new ArrayList<>();
        try {
            for (MatchResult block : blocks(file, "CERTIFICATE")) {
                certificates.add(CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(content(block))));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw unusable(file);
        }
        return certificates;
    }

    static PrivateKey privateKey(Path file) throws InputException {
        MatchResult block = blocks(file, "(RSA )?PRIVATE KEY").get(0);
        try {
            byte[] key = content(block);
            PKCS8EncodedKeySpec spec = new PKCS8EncodedKeySpec(block.group(1).startsWith("RSA") ? wrapped(key) : key);
            try {
                return KeyFactory.getInstance("RSA").generatePrivate(spec);
            } catch (InvalidKeySpecException notRsa) {
                return KeyFactory.getInstance("EC").generatePrivate(spec);
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw unusable(file);
        }
    }

    private static byte[] wrapped(byte[] key) {
        String inner =
                RSA_PREFIX + "0482%04x".formatted(key.length) + HexFormat.of().formatHex(key);
        return HexFormat.of().parseHex("3082%04x".formatted(inner.length() / 2) + inner);
    }

    private static List<MatchResult> blocks(Path file, String label) throws InputException {
        List<MatchResult> blocks = BLOCK.matcher(new String(UserFiles.read(file, 4), UTF_8))
                .results()
                .filter(block -> block.group(1).matches(label))
                .toList();
        if (blocks.isEmpty()) {
            throw unusable(file);
        }
        return blocks;
    }

    private static byte[] content(MatchResult block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }

    private static InputException unusable(Path file) {
        return new InputException(Messages.get("console.tls.notPem", file));
    }
}
