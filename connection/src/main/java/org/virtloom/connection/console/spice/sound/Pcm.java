package org.virtloom.connection.console.spice.sound;

import javax.sound.sampled.AudioFormat;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.wire.WireException;

/** SPICE's uncompressed sound: signed samples of 16 bits, little-endian. */
final class Pcm {
    static final int RAW = 1;
    private static final int SIGNED_16 = 1;
    private static final int LOWEST_RATE = 8000;
    private static final int HIGHEST_RATE = 192_000;

    private Pcm() {}

    /** Reads the message that starts a stream. */
    static AudioFormat format(Incoming start) throws WireException {
        int channels = start.s32();
        int encoding = start.u16();
        int rate = start.s32();
        if (channels < 1 || channels > 2 || encoding != SIGNED_16 || rate < LOWEST_RATE || rate > HIGHEST_RATE) {
            throw new WireException("sound claims " + channels + " channels at " + rate + " Hz in format " + encoding);
        }
        return new AudioFormat((float) rate, Short.SIZE, channels, true, false);
    }

    static int bytesFor(int millis, AudioFormat format) {
        return Math.round(format.getFrameRate()) * millis / 1000 * format.getFrameSize();
    }
}
