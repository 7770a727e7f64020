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
 */
public record Medium(Optional<Path> local, String image, ImageHeader header) {
    public static Medium of(Path file) throws InputException {
        return new Medium(Optional.of(file), file.toString(), ImageHeader.read(file));
    }

    public String fileName() {
        return local.map(file -> String.valueOf(file.getFileName())).orElseGet(() -> HostPaths.fileName(image));
    }

    public Disks.Source onHost() {
        return image.startsWith("/")
                ? Disks.Source.path(image)
                : Disks.Source.volume(HostPaths.folder(image), HostPaths.fileName(image));
    }
}
