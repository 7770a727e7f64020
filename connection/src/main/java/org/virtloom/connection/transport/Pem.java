package org.virtloom.connection.transport;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.bouncycastle.util.encoders.DecoderException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Reads PEM files as certtool and openssl write them: with other text around the blocks, and with any line endings. */
public final class Pem {
    private static final int SIZE_LIMIT_MEBIBYTES = 4;

    private interface Decoder<T> {
        T decode(CertificateFactory factory, InputStream der) throws GeneralSecurityException;
    }

    private Pem() {}

    public static List<X509Certificate> certificates(Path file) {
        return decode(file, "CERTIFICATE", Text.of("connection.tls.noCertificate"), (factory, der) ->
                (X509Certificate) factory.generateCertificate(der));
    }

    static List<X509CRL> revocationLists(Path file) {
        return decode(file, "CRL", Text.of("connection.tls.noRevocationList"), (factory, der) ->
                (X509CRL) factory.generateCRL(der));
    }

    /** The blocks whose label ends in {@code kind}. If there is none, it fails with the message {@code lack}. */
    static List<PemObject> blocks(Path file, String kind, Text lack) {
        List<PemObject> found = new ArrayList<>();
        try (PemReader reader = new PemReader(new StringReader(text(file)))) {
            for (PemObject block = reader.readPemObject(); block != null; block = reader.readPemObject()) {
                if (block.getType().endsWith(kind)) {
                    found.add(block);
                }
            }
        } catch (IOException | DecoderException e) {
            throw unusable(file, Text.of("connection.tls.damaged"), e.getMessage());
        }
        if (found.isEmpty()) {
            throw unusable(file, lack, "");
        }
        return found;
    }

    static ConnectionException unusable(Path file, Text why, @Nullable String detail) {
        return new ConnectionException(Text.of("connection.tls.unreadable", file, why), detail);
    }

    private static <T> List<T> decode(Path file, String kind, Text lack, Decoder<T> decoder) {
        List<T> decoded = new ArrayList<>();
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            for (PemObject block : blocks(file, kind, lack)) {
                decoded.add(decoder.decode(factory, new ByteArrayInputStream(block.getContent())));
            }
        } catch (GeneralSecurityException e) {
            throw unusable(file, Text.of("connection.tls.damaged"), e.getMessage());
        }
        return decoded;
    }

    // The reader wants each boundary alone on its line, which indented or joined files do not have.
    private static String text(Path file) {
        try {
            return DecodedText.of(UserFiles.read(file, SIZE_LIMIT_MEBIBYTES))
                    .text()
                    .replaceAll("-----(BEGIN|END) [A-Z0-9 ]{1,64}-----", "\n$0\n")
                    .lines()
                    .map(String::strip)
                    .collect(Collectors.joining("\n"));
        } catch (InputException e) {
            throw new ConnectionException(e.text());
        }
    }
}
