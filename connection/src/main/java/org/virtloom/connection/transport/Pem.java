package org.virtloom.connection.transport;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.UserFiles;

/** Reads certificates and keys as certtool and openssl write them: between any other text, in any line ends. */
public final class Pem {
    private static final int SIZE_LIMIT_MEBIBYTES = 4;
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);
    private static final int SEQUENCE = 0x30;
    private static final int OCTETS = 0x04;
    private static final int LONG_FORM = 0x80;

    private Pem() {}

    public static List<X509Certificate> certificates(Path file) {
        List<X509Certificate> found = new ArrayList<>();
        try {
            for (MatchResult block : blocks(file, "CERTIFICATE")) {
                found.add((X509Certificate) CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(content(block))));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw unusable(file, Messages.get("connection.tls.noCertificate"), e.getMessage());
        }
        if (found.isEmpty()) {
            throw unusable(file, Messages.get("connection.tls.noCertificate"), "");
        }
        return found;
    }

    /** The key that belongs to a certificate, in PKCS#8, PKCS#1 or SEC 1. */
    public static PrivateKey key(Path file, X509Certificate certificate) {
        MatchResult block = blocks(file, "PRIVATE KEY").stream()
                .findFirst()
                .orElseThrow(() -> unusable(file, Messages.get("connection.tls.noKey"), ""));
        if (block.group().contains("ENCRYPTED")) {
            throw unusable(file, Messages.get("connection.tls.encryptedKey"), "");
        }
        PublicKey known = certificate.getPublicKey();
        try {
            byte[] encoded = block.group(1).equals("PRIVATE KEY") ? content(block) : asPkcs8(content(block), known);
            PrivateKey key =
                    KeyFactory.getInstance(known.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(encoded));
            if (belongTogether(key, known)) {
                return key;
            }
            throw unusable(file, Messages.get("connection.tls.otherKey"), "");
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw unusable(file, Messages.get("connection.tls.otherKey"), e.getMessage());
        }
    }

    // PKCS#8 is the older forms behind the algorithm's name, with which the certificate's public key begins.
    private static byte[] asPkcs8(byte[] key, PublicKey known) {
        ByteBuffer info = ByteBuffer.wrap(known.getEncoded());
        enter(info);
        int start = info.position();
        int length = enter(info);
        ByteArrayOutputStream parts = new ByteArrayOutputStream();
        parts.writeBytes(new byte[] {2, 1, 0});
        parts.write(info.array(), start, info.position() - start + length);
        parts.writeBytes(tagged(OCTETS, key));
        return tagged(SEQUENCE, parts.toByteArray());
    }

    /** Passes a DER value's tag and length, and returns the length. */
    private static int enter(ByteBuffer der) {
        der.get();
        int first = Byte.toUnsignedInt(der.get());
        int length = first < LONG_FORM ? first : 0;
        for (int more = first - LONG_FORM; more > 0; more--) {
            length = (length << Byte.SIZE) | Byte.toUnsignedInt(der.get());
        }
        return length;
    }

    private static byte[] tagged(int tag, byte[] content) {
        byte[] length = BigInteger.valueOf(content.length).toByteArray();
        int skipped = length.length > 1 && length[0] == 0 ? 1 : 0;
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        if (content.length >= LONG_FORM) {
            der.write(LONG_FORM + length.length - skipped);
        }
        der.write(length, skipped, length.length - skipped);
        der.writeBytes(content);
        return der.toByteArray();
    }

    private static boolean belongTogether(PrivateKey key, PublicKey known) throws GeneralSecurityException {
        if (key instanceof RSAKey rsa && known instanceof RSAKey other) {
            return rsa.getModulus().equals(other.getModulus());
        }
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : key.getAlgorithm());
        signature.initSign(key);
        signature.update(known.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(known);
        signature.update(known.getEncoded());
        return signature.verify(signed);
    }

    private static List<MatchResult> blocks(Path file, String kind) {
        try {
            return BLOCK.matcher(DecodedText.of(UserFiles.read(file, SIZE_LIMIT_MEBIBYTES))
                            .text())
                    .results()
                    .filter(block -> block.group(1).endsWith(kind))
                    .toList();
        } catch (InputException e) {
            throw new ConnectionException(String.valueOf(e.getMessage()));
        }
    }

    private static byte[] content(MatchResult block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }

    private static ConnectionException unusable(Path file, String why, @Nullable String detail) {
        return new ConnectionException(Messages.get("connection.tls.unreadable", file, why), detail);
    }
}
