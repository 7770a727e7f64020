package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.console.spice.SpiceSession;
import org.virtloom.connection.console.spice.share.Sharing;
import org.virtloom.connection.transport.DisplayDialers;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** Sound through a real SPICE server. The test drives the guest's AC'97 card through QEMU's monitor. */
@LabTest
@Tag("console")
class SpiceSoundTest {
    private static final int LIST = 16 << 20;
    private static final int TONE = LIST + 4096;
    private static final int TONE_BYTES = 19_200;
    private static final int RECORDED = TONE + TONE_BYTES;
    // The server gives silence until it has a sixth of a second.
    private static final int RECORDED_BYTES = 128_000;
    private static final int MIXER = 0xd000;
    private static final int MASTER = 0xe000;

    @TempDir
    Path home;

    private final ByteArrayOutputStream played = new ByteArrayOutputStream();
    private final AtomicInteger openMicrophones = new AtomicInteger();

    @Test
    void aToneArrivesAsItsSamplesAndTheMicrophoneOnlyWhenSwitchedOn(LabHost host) throws IOException, InputException {
        ByteBuffer memory = ByteBuffer.allocate(RECORDED - LIST).order(ByteOrder.LITTLE_ENDIAN);
        // Each list has one buffer, with its length in samples.
        memory.putInt(TONE)
                .putInt(TONE_BYTES / 2)
                .putInt(RECORDED)
                .putInt(RECORDED_BYTES / 2)
                .position(TONE - LIST);
        for (int frame = 0; memory.hasRemaining(); frame++) {
            memory.putShort((short) (20_000 * Math.sin(frame * 2 * Math.PI * 440 / 48_000)))
                    .putShort((short) (2 * frame + 2));
        }
        Path image = Files.write(host.write("tone", ""), memory.array());
        byte[] tone = Arrays.copyOfRange(memory.array(), TONE - LIST, TONE - LIST + TONE_BYTES / 2);
        Path socket = host.folder().resolve("sound.sock");
        try (DiskGuest guest = new DiskGuest(
                host,
                "sound",
                "",
                "<graphics type='spice'><listen type='socket' socket='" + socket
                        + "'/></graphics><sound model='ac97'><address type='pci' slot='9'/></sound>")) {
            host.define(guest.virsh("dumpxml")
                    .replace(
                            "</domain>",
                            "<commandline xmlns='http://libvirt.org/schemas/domain/qemu/1.0'><arg value='-device'/><arg value='loader,force-raw=on,addr=%d,file=%s'/></commandline></domain>"
                                    .formatted(LIST, image)));
            guest.virsh("start");
            setUpCard(guest);
            try (SpiceSession session = new SpiceSession(
                    List.of(DisplayDialers.of(
                            Drivers.endpoint(host.uri(), false, Drivers.environment(home, Map.of())),
                            new DisplayRoute.Unix(socket.toString()))),
                    Optional.empty())) {
                Sharing sharing = new Sharing(
                        session,
                        Drivers.environment(home, Map.of()),
                        info -> info.getLineClass() == SourceDataLine.class
                                ? line(SourceDataLine.class)
                                : line(TargetDataLine.class));
                sharing.setVolume(1);
                session.start();
                // Sound that is played before the channel is open is lost, so the tone is repeated.
                Waits.await().pollInterval(Duration.ofMillis(300)).until(() -> {
                    start(guest, 0x10, LIST);
                    return heard().contains(new String(tone, StandardCharsets.ISO_8859_1));
                });

                start(guest, 0, LIST + 8);
                assertThat(openMicrophones).hasValue(0);
                sharing.setMicrophone(true);
                Waits.eventually(() -> assertThat(openMicrophones).hasValue(1));
                Waits.await().pollInterval(Duration.ofSeconds(1)).until(() -> {
                    start(guest, 0, LIST + 8);
                    return monitor(guest, "xp /1xw " + (RECORDED + RECORDED_BYTES - 4))
                            .contains("0x12121212");
                });
                sharing.setMicrophone(false);
                Waits.eventually(() -> assertThat(openMicrophones).hasValue(0));
            }
        }
    }

    private static void setUpCard(DiskGuest guest) {
        // The firmware must be done with the card.
        Waits.eventually(() -> assertThat(monitor(guest, "info registers")).contains("HLT=1"));
        monitor(
                guest,
                "o /w 0xcf8 0x80004810",
                "o /w 0xcfc " + MIXER,
                "o /w 0xcf8 0x80004814",
                "o /w 0xcfc " + MASTER,
                "o /w 0xcf8 0x80004804",
                "o /h 0xcfc 5",
                "o /h " + (MIXER + 2) + " 0",
                "o /h " + (MIXER + 0x18) + " 0",
                "o /h " + (MIXER + 0x1c) + " 0x0f0f");
    }

    private String heard() {
        return played.toString(StandardCharsets.ISO_8859_1);
    }

    /** Resets one of the card's engines, and runs it on a list of buffers. */
    private static void start(DiskGuest guest, int engine, int list) {
        int base = MASTER + engine;
        monitor(guest, "o /b " + (base + 11) + " 2", "o /w " + base + " " + list, "o /b " + (base + 11) + " 1");
    }

    private static String monitor(DiskGuest guest, String... commands) {
        return Stream.of(commands)
                .map(command -> guest.virsh("qemu-monitor-command", "--hmp", command))
                .collect(Collectors.joining("\n"));
    }

    private <L> L line(Class<L> kind) {
        AtomicBoolean open = new AtomicBoolean();
        return kind.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {kind}, (proxy, method, arguments) -> {
                    switch (method.getName()) {
                        case "getBufferSize":
                            return Integer.MAX_VALUE;
                        case "available":
                            return 1 << 20;
                        case "write":
                            played.write((byte[]) arguments[0], (int) arguments[1], (int) arguments[2]);
                            return arguments[2];
                        case "read":
                            // As a device does, it gives ten milliseconds of sound in that time.
                            LockSupport.parkNanos(10_000_000);
                            Arrays.fill((byte[]) arguments[0], (byte) 0x12);
                            return open.get() ? arguments[2] : 0;
                        case "open", "close":
                            boolean opens = method.getName().equals("open");
                            if (open.getAndSet(opens) != opens && kind == TargetDataLine.class) {
                                openMicrophones.addAndGet(opens ? 1 : -1);
                            }
                            return null;
                        default:
                            return null;
                    }
                }));
    }
}
