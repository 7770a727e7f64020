package org.virtloom.connection.console.spice.screen;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.assertj.core.api.Assertions;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.console.spice.ChannelType;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.draw.DisplayChannel;
import org.virtloom.connection.console.spice.draw.PixelBudget;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.wire.WireException;

/** Whatever a server sends, the console ends with an error message and uses little memory. */
@Tag("console")
class SpicePropertiesTest {
    private static final long MOST_BYTES = 4 << 20;
    private static final List<Map.Entry<ChannelType, byte[]>> SCRIPTS = List.of(
            Map.entry(ChannelType.MAIN, ScriptedServer.MAIN),
            Map.entry(ChannelType.DISPLAY, ScriptedServer.script(Sketches.operations())),
            Map.entry(ChannelType.DISPLAY, ScriptedServer.script(Sketches.images())),
            Map.entry(ChannelType.CURSOR, ScriptedServer.script(Sketches.pointers())));

    @Property(seed = "17", tries = 150)
    void aTruncationIsALostConnection(@ForAll long seed) {
        Random random = new Random(seed);
        Map.Entry<ChannelType, byte[]> script = SCRIPTS.get(random.nextInt(SCRIPTS.size()));
        assertThat(ScriptedServer.play(
                                script.getKey(),
                                Arrays.copyOf(script.getValue(), random.nextInt(script.getValue().length)))
                        .failure)
                .hasMessageContaining("was lost");
    }

    @Property(seed = "17", tries = 300)
    void damagedDataEndsInAMessage(@ForAll long seed) {
        Random random = new Random(seed);
        Map.Entry<ChannelType, byte[]> script = SCRIPTS.get(random.nextInt(SCRIPTS.size()));
        assertThat(ScriptedServer.play(script.getKey(), damage(script.getValue(), 0, random)).failure)
                .isInstanceOf(ExplainedException.class);
    }

    @Property(seed = "17", tries = 3000)
    void aDamagedDrawingTakesLittleMemory(@ForAll long seed) {
        Random random = new Random(seed);
        Packet[] packets = random.nextBoolean() ? Sketches.operations() : Sketches.images();
        int victim = 1 + random.nextInt(packets.length - 1);
        DisplayChannel channel = channel();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        Throwable failure = Assertions.catchThrowable(() -> {
            for (int index = 0; index < packets.length; index++) {
                byte[] framed = packets[index].framed();
                // Do not damage surface creation, which may request much memory. Another test checks that limit.
                byte[] bytes =
                        index == victim && packets[index].incoming().type() != 314 ? damage(framed, 6, random) : framed;
                channel.received(new Incoming(packets[index].incoming().type(), bytes, 6, bytes.length - 6));
            }
        });
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MOST_BYTES);
        assertThat(Optional.ofNullable(failure).stream())
                .allMatch(thrown -> thrown instanceof WireException || thrown instanceof Unsupported);
    }

    @Example
    void absurdSizesAreRefused() {
        for (Packet absurd : List.of(
                new Packet(314).ints(1, 9000, 9000, 32, 0),
                Sketches.copy(Sketches.lzImage(Sketches.lz(8, 4000, 4000, 0, 1, "00")), 0, 1, 1),
                Sketches.copy(Sketches.image(0, 0).bytes(8, 0).ints(4000, 4000, 16_000, 0), 0, 1, 1))) {
            assertThat(ScriptedServer.play(ChannelType.DISPLAY, ScriptedServer.script(Sketches.screen(), absurd))
                            .failure)
                    .hasMessageContaining("not valid SPICE");
        }
    }

    @Example
    void surfacesCannotTakeAllMemory() {
        Packet[] surfaces = IntStream.range(0, 100)
                .mapToObj(id -> new Packet(314).ints(id, 1024, 1024, 96, 0))
                .toArray(Packet[]::new);
        assertThat(ScriptedServer.play(ChannelType.DISPLAY, ScriptedServer.script(surfaces)).failure)
                .isInstanceOfSatisfying(
                        ExplainedException.class,
                        refusal -> assertThat(refusal.detail()).contains("more than 320 MB"));
    }

    private static DisplayChannel channel() {
        return new DisplayChannel(false, new PixelBudget(), new Monitors().screenOf(0));
    }

    private static byte[] damage(byte[] intact, int from, Random random) {
        byte[] damaged = intact.clone();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            damaged[from + random.nextInt(damaged.length - from)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(3) - 1);
        }
        return damaged;
    }
}
