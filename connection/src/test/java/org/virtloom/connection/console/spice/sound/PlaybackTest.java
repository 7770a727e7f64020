package org.virtloom.connection.console.spice.sound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayOutputStream;
import java.lang.reflect.Proxy;
import java.util.Random;
import java.util.stream.Stream;
import javax.sound.sampled.SourceDataLine;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.wire.WireException;

/** Volume, a missing sound device, and a server that sends nonsense. */
@Tag("console")
class PlaybackTest {
    private static final Outgoing START =
            new Outgoing(103).s32(2).u16(1).s32(48_000).s32(0);
    private static final Outgoing SAMPLES = new Outgoing(101).s32(0).u16(4000).u16(-4000);
    private final ByteArrayOutputStream played = new ByteArrayOutputStream();
    private final Playback playback = new Playback(wanted -> (SourceDataLine) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {SourceDataLine.class},
            (proxy, method, arguments) -> switch (method.getName()) {
                case "getBufferSize" -> 2000;
                case "available" -> 1000;
                case "write" -> {
                    played.writeBytes((byte[]) arguments[0]);
                    yield arguments[2];
                }
                default -> null;
            }));

    @Example
    void theUsersVolumeAndTheGuestsBothApply() throws WireException {
        playback.setVolume(0.5);
        send(
                playback,
                START,
                SAMPLES,
                new Outgoing(105).u8(2).u16(0).u16(0xffff),
                SAMPLES,
                new Outgoing(106).u8(1),
                SAMPLES);
        assertThat(played.toByteArray())
                .isEqualTo(new Outgoing(0)
                        .u16(1000)
                        .u16(-1000)
                        .u16(0)
                        .u16(-1000)
                        .s32(0)
                        .body());
    }

    @Example
    void aDesktopWithoutASoundDeviceIsNoError() {
        Playback silent = new Playback(wanted -> {
            throw new IllegalArgumentException("No line matching");
        });
        assertThatCode(() -> send(silent, START, SAMPLES, new Outgoing(104))).doesNotThrowAnyException();
    }

    @Property(seed = "17", tries = 1000)
    void damagedMessagesArePlayedOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        Stream<Outgoing> damaged = Stream.of(
                        START,
                        new Outgoing(102).s32(0).u16(1),
                        new Outgoing(105).u8(2).s32(-1),
                        SAMPLES)
                .map(message -> {
                    byte[] body = message.body();
                    body[random.nextInt(body.length)] ^= (byte) (random.nextInt(3) == 0 ? random.nextInt() : 0);
                    return new Outgoing(message.type())
                            .bytes(body, 0, random.nextInt(4) == 0 ? random.nextInt(body.length) : body.length);
                });
        played.reset();
        Throwable failure = catchThrowable(() -> send(playback, damaged.toArray(Outgoing[]::new)));
        assertThat(failure == null || failure instanceof WireException)
                .as("%s", failure)
                .isTrue();
        assertThat(played.size()).isLessThanOrEqualTo(4);
    }

    private static void send(Playback to, Outgoing... messages) throws WireException {
        for (Outgoing message : messages) {
            to.received(new Incoming(message.type(), message.body(), 0, message.body().length));
        }
    }
}
