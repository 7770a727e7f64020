package org.virtloom.connection.console.vnc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.virtloom.connection.console.display.PasswordNeeded;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.text.Text;

/** Agrees on a version and logs in. It reads no byte ahead, since TLS may take over the link. */
final class RfbLogin {
    private static final Pattern GREETING = Pattern.compile("RFB (\\d{3})\\.(\\d{3})\n");
    private static final int NONE = 1;
    private static final int PASSWORD = 2;
    private static final int VENCRYPT = 19;
    private static final int SASL = 20;
    private static final int X509_NONE = 260;
    private static final int X509_PASSWORD = 261;
    private static final int X509_SASL = 263;
    private static final int LONGEST_REASON = 1024;

    private final VncDisplay.Options options;
    private Link link;
    private int minorVersion;
    private boolean inTls;

    RfbLogin(Link link, VncDisplay.Options options) {
        this.link = link;
        this.options = options;
    }

    /** The link to continue with: the same one, or TLS over it. */
    Link run(byte[] greeting) throws IOException {
        Matcher version = GREETING.matcher(new String(greeting, StandardCharsets.ISO_8859_1));
        if (!version.matches()) {
            throw new WireException("the greeting is not that of a VNC server");
        }
        int offered = Integer.parseInt(version.group(1) + version.group(2));
        minorVersion = offered >= 3008 ? 8 : offered == 3007 ? 7 : 3;
        write(("RFB 003.00" + minorVersion + "\n").getBytes(UTF_8));
        int type = chooseType();
        boolean needsPassword = type == VENCRYPT ? startTls() == X509_PASSWORD : type == PASSWORD;
        if (needsPassword) {
            answerChallenge();
        }
        if ((type != NONE || minorVersion == 8) && in().readInt() != 0) {
            String reason = minorVersion == 8 ? reason() : "";
            throw needsPassword ? new PasswordNeeded(Text.of("console.wrongPassword"), reason) : refusal(reason);
        }
        inTls = false;
        // Shared: other viewers stay connected.
        write((byte) 1);
        return link;
    }

    /** A server that rejects our certificate may simply disconnect, even after a handshake that seemed to succeed. */
    boolean brokeOffInTls() {
        return inTls;
    }

    private int chooseType() throws IOException {
        List<Integer> offered = new ArrayList<>();
        if (minorVersion == 3) {
            offered.add(in().readInt());
        } else {
            for (int left = in().readUnsignedByte(); left > 0; left--) {
                offered.add(in().readUnsignedByte());
            }
        }
        if (offered.isEmpty() || offered.equals(List.of(0))) {
            throw refusal(reason());
        }
        int type = choose(offered, VENCRYPT, NONE, PASSWORD);
        if (minorVersion != 3) {
            write((byte) type);
        }
        return type;
    }

    private int startTls() throws IOException {
        in().readUnsignedShort();
        write((byte) 0, (byte) 2);
        if (in().readUnsignedByte() != 0) {
            throw new WireException("the server lacks VeNCrypt 0.2");
        }
        List<Integer> offered = new ArrayList<>();
        for (int left = in().readUnsignedByte(); left > 0; left--) {
            offered.add(in().readInt());
        }
        int type = choose(offered, X509_NONE, X509_PASSWORD);
        write(ByteBuffer.allocate(Integer.BYTES).putInt(type).array());
        if (in().readUnsignedByte() != 1) {
            throw new WireException("the server did not start TLS");
        }
        inTls = true;
        link = options.tls().secure(link);
        return type;
    }

    private static int choose(List<Integer> offered, Integer... known) {
        return Stream.of(known)
                .filter(offered::contains)
                .findFirst()
                .orElseThrow(() -> new ExplainedException(
                        offered.contains(SASL) || offered.contains(X509_SASL)
                                ? Text.of("console.sasl")
                                : Text.of("console.unknownLogin"),
                        "security types " + offered));
    }

    // DES is weak, but it is what the protocol prescribes: the password is the key, with each byte's bits reversed.
    @SuppressWarnings("InsecureCryptoUsage")
    private void answerChallenge() throws IOException {
        byte[] key = Arrays.copyOf(
                options.password()
                        .orElseThrow(() -> new PasswordNeeded(Text.of("console.needsPassword"), ""))
                        .getBytes(UTF_8),
                8);
        for (int index = 0; index < key.length; index++) {
            key[index] = (byte) (Integer.reverse(key[index]) >>> 24);
        }
        byte[] challenge = new byte[16];
        in().readFully(challenge);
        try {
            Cipher des = Cipher.getInstance("DES/ECB/NoPadding");
            des.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "DES"));
            write(des.doFinal(challenge));
        } catch (GeneralSecurityException e) {
            throw new ExplainedException(Text.of("console.unknownLogin"), e.toString());
        }
    }

    private String reason() throws IOException {
        int length = (int) Math.min(LONGEST_REASON, Integer.toUnsignedLong(in().readInt()));
        return new String(link.input().readNBytes(length), UTF_8).replace("\0", "");
    }

    private static ExplainedException refusal(String reason) {
        return new ExplainedException(Text.of("console.refused"), reason);
    }

    private DataInputStream in() {
        return new DataInputStream(link.input());
    }

    private void write(byte... bytes) throws IOException {
        link.output().write(bytes);
        link.output().flush();
    }
}
