package org.virtloom.connection.console.vnc;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.wire.WireException;

/** Whatever a server sends, the console ends with an error message and uses little memory. */
@Tag("console")
class VncPropertiesTest {
    private static final long MOST_BYTES = 4 << 20;
    private static final byte[] SESSION = Script.loggedIn()
            .update(0, 0, 1, 2, 0)
            .hex("03020100 0c0b0a00")
            .update(0, 1, 1, 2, 1)
            .hex("0000 0000")
            .update(0, 2, 4, 1, 7)
            .hex("40 01 02 010203 0a0b0c ffffff 02010002")
            .update(0, 3, 2, 2, 7)
            .hex("50 02")
            .tight(1, "010203 090909 010101 ffffff")
            .update(0, 2, 4, 1, 16)
            .zrle("82 030201 0c0b0a 00 81 02")
            .update(1, 0, 2, 1, -239)
            .hex("03020100 0c0b0a00 40")
            .update(0, 0, 9, 9, -308)
            .hex("01000000" + "00".repeat(16))
            .hex("03000000 00000002 4142")
            .clipboard("10000001", "00000002 4100")
            .update(0, 0, 9, 9, 7)
            .hex("80 010203")
            .toBytes();

    @Example
    void everyTruncationIsALostConnection() {
        assertThat(Script.play(SESSION, Optional.empty()).frames).hasSize(6);
        for (int length = 0; length < SESSION.length; length++) {
            assertThat(Script.play(Arrays.copyOf(SESSION, length), Optional.empty()).failure)
                    .as("%d bytes", length)
                    .hasMessageContaining("was lost");
        }
    }

    @Property(seed = "6", tries = 1000)
    void damagedDataEndsInAMessage(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] damaged = SESSION.clone();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            damaged[random.nextInt(damaged.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(3) - 1);
        }
        assertThat(Script.play(damaged, Optional.of("secret")).failure).isInstanceOf(ExplainedException.class);
    }

    // Random damage is rarely valid zlib data, so this compresses random data instead.
    @Property(seed = "6")
    void noiseInARectangleTakesLittleMemory(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] noise = new byte[random.nextInt(100)];
        random.nextBytes(noise);
        String digits = HexFormat.of().formatHex(noise);
        Script script = new Script().screen();
        int width = random.nextInt(Script.SIDE + 1);
        switch (random.nextInt(4)) {
            case 0 -> script.update(0, 0, width, Script.SIDE, 16).zrle(digits);
            case 1 ->
                script.update(0, 0, width, Script.SIDE, 7)
                        .hex("400" + random.nextInt(2) * 2)
                        .tight(0, digits);
            case 2 -> script.hex("03000000" + digits);
            default ->
                script.update(0, 0, width, 1, List.of(1, 7, 16, -239, -308).get(random.nextInt(5)))
                        .hex(digits);
        }

        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        Throwable failure = readAll(script.toBytes());
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MOST_BYTES);
        assertThat(failure).isInstanceOfAny(WireException.class, EOFException.class);
    }

    private static IOException readAll(byte[] script) {
        RfbOutput out = new RfbOutput(() -> {});
        try (RfbReader reader =
                new RfbReader(new ByteArrayInputStream(script), out, new RfbClipboard(out, text -> {}), screen -> {})) {
            reader.begin(Encoding.preferred(false));
            while (true) {
                reader.next();
            }
        } catch (IOException e) {
            return e;
        }
    }
}
