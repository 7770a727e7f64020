package org.virtloom.connection.media;

import java.nio.file.Path;
import org.virtloom.model.creation.Installable;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.text.InputException;

/** Tells from its content what a file of this computer is. */
public final class LocalMedia {
    private LocalMedia() {}

    /** It reads only the file's start, but may block. */
    public static Installable read(Path file) throws InputException {
        return Medium.of(file);
    }
}
