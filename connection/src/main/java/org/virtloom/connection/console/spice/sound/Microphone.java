package org.virtloom.connection.console.spice.sound;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.TargetDataLine;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.text.Text;

/**
 * Sends this computer's microphone while the guest records. Its channel exists only while the user has it switched on.
 */
public final class Microphone implements SpiceChannel.Handler {
    /** QEMU expects the viewer to apply the guest's mute setting. */
    public static final int CAPABILITIES = 1 << 1;

    private static final int START = 101;
    private static final int MUTE = 104;
    private static final int STOP = 102;
    private static final int DATA = 101;
    private static final int MODE = 102;
    private static final int MARK = 103;
    private static final int PACKET_MILLIS = 10;
    private static final int MOST_WAITING_BYTES = 64 << 10;

    private final SoundDevices devices;
    private volatile Optional<TargetDataLine> line = Optional.empty();
    private volatile boolean guestMuted;
    private @Nullable SpiceChannel channel;

    public Microphone(SoundDevices devices) {
        this.devices = devices;
    }

    @Override
    public void linked(SpiceChannel linked) {
        channel = linked;
        Futures.afterwards(linked.ended(), task -> Worker.spawn("spice-microphone", task), this::release);
    }

    @Override
    public void received(Incoming message) throws WireException {
        if (message.type() == START) {
            start(Pcm.format(message), requireNonNull(channel));
        } else if (message.type() == STOP) {
            release();
        } else if (message.type() == MUTE) {
            guestMuted = message.u8() != 0;
        }
    }

    private void start(AudioFormat format, SpiceChannel to) {
        release();
        try {
            TargetDataLine opened = (TargetDataLine) devices.line(new DataLine.Info(TargetDataLine.class, format));
            opened.open(format);
            opened.start();
            line = Optional.of(opened);
            to.send(new Outgoing(MODE).s32(now()).u16(Pcm.RAW));
            to.send(new Outgoing(MARK).s32(now()));
            Worker.spawn("spice-microphone", () -> record(opened, new byte[Pcm.bytesFor(PACKET_MILLIS, format)], to));
        } catch (LineUnavailableException | IllegalArgumentException e) {
            throw new ExplainedException(Text.of("sharing.sound.noMicrophone"), e.getMessage());
        }
    }

    private void record(TargetDataLine from, byte[] packet, SpiceChannel to) {
        try (from) {
            while (!to.ended().isDone() && from.read(packet, 0, packet.length) == packet.length) {
                // On a slow connection, dropping audio is better than delaying it.
                if (to.waitingBytes() < MOST_WAITING_BYTES) {
                    to.send(new Outgoing(DATA).s32(now()).bytes(guestMuted ? new byte[packet.length] : packet));
                }
            }
        }
    }

    private void release() {
        line.ifPresent(TargetDataLine::close);
    }

    private static int now() {
        return (int) TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }
}
