package org.virtloom.connection.rpc;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import javax.security.sasl.SaslClient;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.wire.WireException;

/** A link that SASL can turn into an encrypted one, between two frames. */
final class SecurityLayer implements Link {
    static final int LONGEST_PACKET = 65_536;
    // Leaves room for a mechanism's padding and checksum within the smallest buffer that daemons offer.
    private static final int LONGEST_PLAIN = 4000;

    private final Link link;
    private volatile @Nullable SaslClient cipher;

    SecurityLayer(Link link) {
        this.link = link;
    }

    /** Starts encrypting. No call may be in progress. */
    void begin(SaslClient negotiated) {
        cipher = negotiated;
    }

    @Override
    public InputStream input() {
        return new Unwrapping(new DataInputStream(new BufferedInputStream(link.input())));
    }

    @Override
    public OutputStream output() {
        return new FilterOutputStream(link.output()) {
            @Override
            public void write(int unit) throws IOException {
                write(new byte[] {(byte) unit}, 0, 1);
            }

            @Override
            public void write(byte[] from, int offset, int length) throws IOException {
                SaslClient active = cipher;
                if (active == null) {
                    out.write(from, offset, length);
                    return;
                }
                for (int done = 0; done < length; done += LONGEST_PLAIN) {
                    byte[] packet;
                    synchronized (SecurityLayer.this) {
                        packet = active.wrap(from, offset + done, Math.min(LONGEST_PLAIN, length - done));
                    }
                    out.write(ByteBuffer.allocate(Integer.BYTES + packet.length)
                            .putInt(packet.length)
                            .put(packet)
                            .array());
                }
            }
        };
    }

    @Override
    public boolean needsFramesApart() {
        return link.needsFramesApart();
    }

    @Override
    public Optional<ConnectionException> diagnose() {
        return link.diagnose();
    }

    @Override
    public void close() throws IOException {
        link.close();
    }

    private final class Unwrapping extends InputStream {
        private final DataInputStream raw;
        private ByteArrayInputStream plain = new ByteArrayInputStream(new byte[0]);

        Unwrapping(DataInputStream raw) {
            this.raw = raw;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (cipher == null) {
                // Encryption can start while the reader waits here, so check the cipher only after a byte has arrived.
                raw.mark(1);
                if (raw.read() < 0) {
                    return -1;
                }
                raw.reset();
            }
            SaslClient active = cipher;
            if (active == null) {
                return raw.read(into, offset, length);
            }
            if (plain.available() == 0) {
                plain = new ByteArrayInputStream(nextPacket(active));
            }
            return plain.read(into, offset, length);
        }

        private byte[] nextPacket(SaslClient active) throws IOException {
            int length = raw.readInt();
            if (length <= 0 || length > 2 * LONGEST_PACKET) {
                throw new WireException(
                        "an encrypted packet claims to be " + Integer.toUnsignedString(length) + " bytes long");
            }
            byte[] packet = new byte[length];
            raw.readFully(packet);
            synchronized (SecurityLayer.this) {
                byte[] content = active.unwrap(packet, 0, length);
                // DIGEST-MD5 drops a packet whose checksum is wrong, which would leave a hole in a frame.
                if (content.length == 0) {
                    throw new WireException("an encrypted packet was changed on its way");
                }
                return content;
            }
        }
    }
}
