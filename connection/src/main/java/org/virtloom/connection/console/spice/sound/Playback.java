package org.virtloom.connection.console.spice.sound;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Optional;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.SourceDataLine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.wire.WireException;

/** Plays the guest's sound. The sound device is held only while the guest plays, and without one nothing is heard. */
public final class Playback implements SpiceChannel.Handler {
    /** QEMU expects the viewer to apply the guest's volume setting. */
    public static final int CAPABILITIES = 1 << 1;

    private static final Logger LOG = LoggerFactory.getLogger(Playback.class);
    private static final int DATA = 101;
    private static final int MODE = 102;
    private static final int START = 103;
    private static final int STOP = 104;
    private static final int VOLUME = 105;
    private static final int MUTE = 106;
    private static final int BUFFER_MILLIS = 250;
    private static final int CUSHION_MILLIS = 60;
    private static final double FULL_VOLUME = 0xffff;

    private final SoundDevices devices;
    private final double[] guestGains = {1, 1};
    private volatile double gain;
    private volatile Optional<SourceDataLine> line = Optional.empty();
    private volatile boolean closed;
    private Optional<AudioFormat> format = Optional.empty();
    private boolean guestMuted;

    /** It is silent until it is given a volume. */
    public Playback(SoundDevices devices) {
        this.devices = devices;
    }

    /** From 0 to 1. It is squared, since the ear hears small differences among quiet sounds. */
    public void setVolume(double volume) {
        gain = volume * volume;
    }

    /** Releases the sound device permanently. It may block. */
    public void close() {
        closed = true;
        release();
    }

    @Override
    public void received(Incoming message) throws WireException {
        switch (message.type()) {
            case DATA -> play(message.at(Integer.BYTES));
            case MODE -> {
                if (message.at(Integer.BYTES).u16() != Pcm.RAW) {
                    throw new WireException("sound is compressed, which was not agreed");
                }
            }
            case START -> start(Pcm.format(message));
            case STOP -> {
                line.ifPresent(SourceDataLine::drain);
                release();
            }
            case VOLUME -> {
                int count = Math.min(message.u8(), guestGains.length);
                for (int side = 0; side < count; side++) {
                    Arrays.fill(guestGains, side, guestGains.length, message.u16() / FULL_VOLUME);
                }
            }
            case MUTE -> guestMuted = message.u8() != 0;
            default -> {
                // The remaining message is a latency hint, which is only needed for video.
            }
        }
    }

    private void start(AudioFormat wanted) {
        release();
        format = Optional.of(wanted);
        try {
            SourceDataLine opened = (SourceDataLine) devices.line(new DataLine.Info(SourceDataLine.class, wanted));
            opened.open(wanted, Pcm.bytesFor(BUFFER_MILLIS, wanted));
            opened.start();
            line = Optional.of(opened);
        } catch (LineUnavailableException | IllegalArgumentException e) {
            LOG.debug("There is no sound device to play on", e);
        }
        if (closed) {
            release();
        }
    }

    private void play(Incoming packet) throws WireException {
        AudioFormat playing = format.orElseThrow(() -> new WireException("sound came before its format"));
        if (packet.remaining() % playing.getFrameSize() != 0) {
            throw new WireException("a sound packet ends within a sample");
        }
        byte[] bytes = packet.bytes(packet.remaining());
        ShortBuffer samples =
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        double overall = guestMuted ? 0 : gain;
        for (int index = 0; index < samples.limit(); index++) {
            samples.put(index, (short) (samples.get(index) * overall * guestGains[index % playing.getChannels()]));
        }
        line.ifPresent(out -> {
            // After a buffer underrun, write some silence first. Otherwise every late packet would cause a click.
            if (out.available() >= out.getBufferSize()) {
                byte[] silence = new byte[Pcm.bytesFor(CUSHION_MILLIS, playing)];
                out.write(silence, 0, silence.length);
            }
            // What does not fit is dropped, so that sound never falls behind the picture.
            if (out.available() >= bytes.length) {
                out.write(bytes, 0, bytes.length);
            }
        });
    }

    private void release() {
        Optional<SourceDataLine> open = line;
        line = Optional.empty();
        open.ifPresent(SourceDataLine::close);
    }
}
