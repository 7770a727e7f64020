package org.virtloom.model.conf;

import java.nio.file.Path;
import org.virtloom.model.text.Text;

/**
 * A warning or an error about a config file.
 *
 * @param line counted from 1; 0 when the file could not be opened, and then the cause names the file
 * @param fatal whether nothing could be read from the file
 */
public record ConfMessage(Path file, int line, Text cause, boolean fatal) {
    @Override
    public String toString() {
        return line == 0 ? cause.toString() : file + ":" + line + ": " + cause;
    }
}
