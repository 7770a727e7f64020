package org.virtloom.model.creation;

import java.nio.file.Path;
import java.util.Optional;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;

/**
 * The image that a machine is made from.
 *
 * @param local the file of this computer; empty for an image on the host
 * @param image its path, or {@code pool/volume}
 * @param onHost how a disk names it, unless it is a file of this computer
 */
public record Medium(Optional<Path> local, String image, ImageHeader header, Disks.Source onHost) {
    /** An image that has a path. */
    public Medium(Optional<Path> local, String image, ImageHeader header) {
        this(local, image, header, Disks.Source.path(image));
    }

    public static Medium of(Path file) throws InputException {
        return new Medium(Optional.of(file), file.toString(), ImageHeader.read(file));
    }

    public String fileName() {
        return local.map(file -> String.valueOf(file.getFileName())).orElseGet(() -> HostPaths.fileName(image));
    }
}
