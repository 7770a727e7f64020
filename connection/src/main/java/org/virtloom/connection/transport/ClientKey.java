package org.virtloom.connection.transport;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcePEMDecryptorProviderBuilder;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.bouncycastle.util.io.pem.PemWriter;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.login.Answer;
import org.virtloom.connection.login.Challenge;
import org.virtloom.connection.login.Credentials;
import org.virtloom.model.text.Text;

/** Reads the user's private key, in PKCS#8, PKCS#1 or SEC 1, and asks for its passphrase if it is encrypted. */
public final class ClientKey {
    private interface Decryption {
        PrivateKeyInfo with(String passphrase) throws IOException, PKCSException;
    }

    /** A class of its own, so that the provider's thousands of classes are loaded only for an encrypted key. */
    private static final class Ciphers {
        static final Provider PROVIDER = new BouncyCastleProvider();
    }

    private ClientKey() {}

    /** The key that belongs to a certificate. It waits for the user's answer. */
    public static PrivateKey read(Path file, X509Certificate certificate, Endpoint endpoint) {
        PublicKey known = certificate.getPublicKey();
        PrivateKeyInfo info = plain(file, endpoint);
        try {
            PrivateKey key = KeyFactory.getInstance(known.getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(info.getEncoded()));
            if (belongTogether(key, known)) {
                return key;
            }
            throw Pem.unusable(file, Text.of("connection.tls.otherKey"), "");
        } catch (GeneralSecurityException | IOException e) {
            throw Pem.unusable(file, Text.of("connection.tls.otherKey"), e.getMessage());
        }
    }

    private static PrivateKeyInfo plain(Path file, Endpoint endpoint) {
        Object parsed = parse(file);
        if (parsed instanceof PKCS8EncryptedPrivateKeyInfo locked) {
            return unlock(
                    file,
                    endpoint,
                    passphrase -> locked.decryptPrivateKeyInfo(new JcePKCSPBEInputDecryptorProviderBuilder()
                            .setProvider(Ciphers.PROVIDER)
                            .build(passphrase.toCharArray())));
        }
        if (parsed instanceof PEMEncryptedKeyPair locked) {
            return unlock(
                    file,
                    endpoint,
                    passphrase -> locked.decryptKeyPair(new JcePEMDecryptorProviderBuilder()
                                    .setProvider(Ciphers.PROVIDER)
                                    .build(passphrase.toCharArray()))
                            .getPrivateKeyInfo());
        }
        return parsed instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : (PrivateKeyInfo) parsed;
    }

    // The parser gets the key's block alone, since it refuses a file with any block that it does not know.
    private static Object parse(Path file) {
        StringWriter alone = new StringWriter();
        try {
            try (PemWriter writer = new PemWriter(alone)) {
                writer.writeObject(Pem.blocks(file, "PRIVATE KEY", Text.of("connection.tls.noKey"))
                        .get(0));
            }
            try (PEMParser parser = new PEMParser(new StringReader(alone.toString()))) {
                return parser.readObject();
            }
        } catch (IOException | IllegalArgumentException e) {
            throw Pem.unusable(file, Text.of("connection.tls.noKey"), e.getMessage());
        }
    }

    private static PrivateKeyInfo unlock(Path file, Endpoint endpoint, Decryption decryption) {
        if (!endpoint.credentials().canAsk()) {
            throw ConnectionException.needingUser(Text.of("connection.tls.encryptedKey", file), "");
        }
        Credentials.Attempt attempt = endpoint.credentials().attempt();
        Challenge question = new Challenge(
                Challenge.Kind.PASSWORD, endpoint.host(), Text.of("connection.tls.passphrase", file), false);
        while (true) {
            Answer answer = attempt.answer(question).join().orElseThrow(Credentials::declined);
            try {
                PrivateKeyInfo info = decryption.with(answer.secret());
                attempt.succeeded();
                return info;
            } catch (IOException | PKCSException | IllegalArgumentException wrong) {
                // A wrong passphrase gives bad padding or a garbled key. The next question says that it was wrong.
            }
        }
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
}
