package org.virtloom.model.creation;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/**
 * The image that a machine is made from.
 *
 * @param local the file of this computer; empty for an image on the host
 * @param image its path, or {@code pool/volume}
 * @param onHost how a disk names it, unless it is a file of this computer
 */
public record Medium(Optional<Path> local, String image, ImageHeader header, Disks.Source onHost)
        implements Installable {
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

    /** Whether a machine can use it as it is. Otherwise it must be imported, wherever it lies. */
    public boolean isUsableAsItIs() {
        return true;
    }

    /** The name that suits the volume into which it is imported. */
    public String importedName() {
        return fileName();
    }

    /** The format in which a machine opens that volume. */
    public String importedFormat() {
        return header.driverFormat();
    }

    /** About how much room importing it takes in the pool, at the most. */
    public long importBytes() {
        return local.map(file -> file.toFile().length()).orElse(0L);
    }

    Text importInWords(String pool, String name) {
        return Text.of("creation.step.upload", fileName(), pool, name);
    }

    List<List<String>> importCommands(String pool, String name) {
        return Step.upload(pool, name, image);
    }
}
