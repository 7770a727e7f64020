package org.virtloom.connection.console.spice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Optional;
import javax.crypto.Cipher;
import org.virtloom.connection.console.display.PasswordNeeded;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.text.Text;

/** The handshake that opens each channel: an exchange of capabilities, followed by the ticket (password). */
final class Handshake {
    private static final int MAGIC = 0x51444552;
    private static final int VERSION = 2;
    private static final int HEADER_BYTES = 16;
    private static final int LONGEST_REPLY = 4096;
    private static final int KEY_BYTES = 162;
    private static final int LONGEST_PASSWORD = 60;
    private static final int CAPABILITIES_OFFSET = 18;
    private static final int CHOOSES_LOGIN = 1;
    private static final int TICKETS = 1 << 1;
    private static final int SHORT_HEADERS = 1 << 3;
    private static final int LOGIN_BY_TICKET = 1;
    private static final int NEEDS_TLS = 5;
    private static final int NEEDS_PLAIN = 6;
    private static final int DENIED = 7;
    private final Link link;

    Handshake(Link link) {
        this.link = link;
    }
    /**
     * Returns the server's capabilities for the channel. After a {@link ConnectionException}, another route may work.
     */
    int run(int session, ChannelId channel, int capabilities, Optional<String> password) throws IOException {
        Incoming reply = greet(new Outgoing(0)
                .s32(session)
                .u8(channel.type().number())
                .u8(channel.id())
                .s32(1)
                .s32(1)
                .s32(CAPABILITIES_OFFSET)
                .s32(CHOOSES_LOGIN | TICKETS | SHORT_HEADERS)
                .s32(capabilities)
                .body());
        requireSuccess(reply.s32());
        byte[] key = reply.bytes(KEY_BYTES);
        int commonWords = reply.s32();
        int channelWords = reply.s32();
        Incoming words = reply.at(reply.s32());
        int common = firstWord(words, commonWords);
        int offered = firstWord(words, channelWords);
        if ((common & CHOOSES_LOGIN) == 0 || (common & SHORT_HEADERS) == 0) {
            throw new Unsupported(Text.of("console.spice.old"), "");
        }
        if ((common & TICKETS) == 0) {
            throw new Unsupported(Text.of("console.spice.sasl"), "");
        }
        write(new Outgoing(0)
                .s32(LOGIN_BY_TICKET)
                .bytes(ticket(key, password.orElse("")))
                .body());
        int result = read(Integer.BYTES).s32();
        if (result == DENIED) {
            throw new PasswordNeeded(
                    password.isPresent() ? Text.of("console.wrongPassword") : Text.of("console.needsPassword"), "");
        }
        requireSuccess(result);
        return offered;
    }

    private Incoming greet(byte[] greeting) throws IOException {
        Incoming header;
        try {
            write(new Outgoing(0)
                    .s32(MAGIC)
                    .s32(VERSION)
                    .s32(VERSION)
                    .s32(greeting.length)
                    .bytes(greeting)
                    .body());
            header = read(HEADER_BYTES);
        } catch (IOException e) {
            throw link.diagnose().orElseGet(() -> new ConnectionException(Text.of("console.lost"), e.getMessage()));
        }
        if (header.s32() != MAGIC || header.s32() != VERSION) {
            throw new WireException("the greeting is not that of SPICE 2");
        }
        header.s32();
        int length = header.s32();
        if (length < 0 || length > LONGEST_REPLY) {
            throw new WireException("the greeting claims " + length + " bytes");
        }
        return read(length);
    }

    private static void requireSuccess(int result) {
        if (result == NEEDS_TLS) {
            throw new ConnectionException(Text.of("console.spice.needsTls"));
        }
        if (result == NEEDS_PLAIN) {
            throw new ConnectionException(Text.of("console.spice.needsPlain"));
        }
        if (result != 0) {
            throw new ExplainedException(Text.of("console.refused"), "SPICE link error " + result);
        }
    }

    private static int firstWord(Incoming words, int count) throws WireException {
        ByteBuffer all = words.view(4L * count);
        return count == 0 ? 0 : all.getInt();
    }

    private static byte[] ticket(byte[] key, String password) throws WireException {
        byte[] text = password.getBytes(UTF_8);
        if (text.length > LONGEST_PASSWORD) {
            throw new PasswordNeeded(Text.of("console.wrongPassword"), "");
        }
        try {
            Cipher cipher = Cipher.getInstance("RSA/ECB/OAEPWithSHA-1AndMGF1Padding");
            cipher.init(Cipher.ENCRYPT_MODE, KeyFactory.getInstance("RSA").generatePublic(new X509EncodedKeySpec(key)));
            return cipher.doFinal(Arrays.copyOf(text, text.length + 1));
        } catch (GeneralSecurityException | ArithmeticException e) {
            throw new WireException("the server's key cannot be used: " + e.getMessage());
        }
    }

    private void write(byte[] bytes) throws IOException {
        link.output().write(bytes);
        link.output().flush();
    }

    private Incoming read(int count) throws IOException {
        byte[] bytes = new byte[count];
        new DataInputStream(link.input()).readFully(bytes);
        return new Incoming(0, bytes, 0, count);
    }
}
