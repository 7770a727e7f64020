package org.virtloom.connection.console.spice.sound;

import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineUnavailableException;

/** This computer's speakers and microphone. */
public interface SoundDevices {
    SoundDevices SYSTEM = AudioSystem::getLine;

    /** As {@link AudioSystem#getLine}, which throws {@link IllegalArgumentException} where there is no device. */
    Line line(Line.Info wanted) throws LineUnavailableException;
}
