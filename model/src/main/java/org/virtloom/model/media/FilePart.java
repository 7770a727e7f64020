package org.virtloom.model.media;

import java.nio.file.Path;
import java.util.Optional;

/**
 * A byte range of a local file, such as a member of an archive.
 *
 * @param name what the appliance calls it; only for messages
 */
public record FilePart(Path file, long offset, long length, String name, Optional<Checksum> checksum) {
    public FilePart expecting(Optional<Checksum> expected) {
        return new FilePart(file, offset, length, name, expected);
    }
}
