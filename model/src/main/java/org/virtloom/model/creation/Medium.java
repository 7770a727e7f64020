package org.virtloom.model.creation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.check.Finding;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.Compression;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.media.Packing;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Text;

/**
 * The image that a machine is made from.
 *
 * @param local the local file, which may be an appliance that contains the image; empty for an image on the host
 * @param image its path, or {@code pool/volume}; for an appliance's disk, a file name made from that of the appliance
 * @param header describes what it holds once it is unpacked
 * @param onHost the disk source for it, unless it is a local file
 * @param findings the reasons to doubt that it is what the user wants
 */
public record Medium(
        Optional<Path> local,
        String image,
        ImageHeader header,
        Disks.Source onHost,
        Packing packing,
        List<Finding> findings)
        implements Installable {
    /** An image that is not packed. */
    public Medium(Optional<Path> local, String image, ImageHeader header, Disks.Source onHost) {
        this(local, image, header, onHost, Packing.PLAIN, List.of());
    }

    /** An image that is not packed and is named by its path. */
    public Medium(Optional<Path> local, String image, ImageHeader header) {
        this(local, image, header, Disks.Source.path(image));
    }

    public String fileName() {
        return local.filter(file -> !isPartOfAppliance())
                .map(file -> String.valueOf(file.getFileName()))
                .orElseGet(() -> HostPaths.fileName(image));
    }

    /** Whether a machine can use it directly. Otherwise it must be imported, even if it is already on the host. */
    public boolean isUsableAsItIs() {
        return !header.isForeign() && !packing.isCompressed() && !isPartOfAppliance();
    }

    /** Whether the host has to convert it, after it has been unpacked. */
    public boolean needsConversion() {
        return !isUsableAsItIs() && !header.isDisc() && !header.format().equals("qcow2");
    }

    /** Why it cannot be imported into a pool; empty when it can. */
    public Text obstacleIn(Pool pool) {
        return isUsableAsItIs() || pool.holdsFiles()
                ? Text.NONE
                : Text.of("media.needsFilePool", fileName(), pool.name());
    }

    /** A suitable name for the volume into which it is imported. */
    public String importedName() {
        if (isUsableAsItIs()) {
            return fileName();
        }
        String stem = Compression.unpackedName(fileName())
                .replaceFirst("(?i)(?<=.)\\.(vmdk|vdi|vhd|vpc|img|raw|qcow2?|qed|iso)$", "");
        return stem + (header.isDisc() ? ".iso" : ".qcow2");
    }

    /** The format in which a machine opens the imported volume. */
    public String importedFormat() {
        return needsConversion() ? "qcow2" : header.driverFormat();
    }

    /**
     * Estimates the most space that the import needs in the pool. The unpacked size is not known in advance, so this
     * assumes a full disk, but no more than eight times the compressed size.
     */
    public long importBytes() {
        long stored = packing.bytes() > 0
                ? packing.bytes()
                : local.map(file -> file.toFile().length()).orElse(0L);
        if (isUsableAsItIs()) {
            return local.isPresent() ? stored : 0;
        }
        long data = Math.min(header.capacity() > 0 ? header.capacity() : Long.MAX_VALUE, 8 * stored);
        long unpacked = packing.isCompressed() ? Math.max(stored, data) : stored;
        if (!needsConversion()) {
            return unpacked;
        }
        // The unpacked copy stays until the conversion has ended. Only a VMDK can be compressed internally.
        long converted = header.format().equals("vmdk") ? data : unpacked;
        return converted + (local.isEmpty() && !packing.isCompressed() ? 0 : unpacked);
    }

    public Text importInWords(String pool, String name) {
        if (needsConversion()) {
            return Text.of("media.step.convert", fileName(), ImageHeader.nameOf(header.format()), pool, name);
        }
        return packing.isCompressed()
                ? Text.of("media.step.unpack", fileName(), pool, name)
                : Text.of("creation.step.upload", fileName(), pool, name);
    }

    /** virsh cannot unpack, so UNPACKED is a placeholder for the unpacked file. VOLUME is the XML of a qcow2 volume. */
    public List<List<String>> importCommands(String pool, String name) {
        boolean packed = packing.isCompressed() || isPartOfAppliance();
        String file = packed ? "UNPACKED" : image;
        if (!needsConversion()) {
            return Step.upload(pool, name, file);
        }
        if (local.isEmpty() && !packed) {
            return List.of(List.of("vol-create-from", "--pool", pool, "--file", "VOLUME", "--vol", image));
        }
        String staged = name + ".part";
        List<List<String>> commands = new ArrayList<>(Step.upload(pool, staged, file));
        commands.add(List.of("pool-refresh", "--pool", pool));
        commands.add(
                List.of("vol-create-from", "--pool", pool, "--file", "VOLUME", "--vol", staged, "--inputpool", pool));
        commands.add(List.of("vol-delete", "--pool", pool, "--vol", staged));
        return commands;
    }

    private boolean isPartOfAppliance() {
        return !packing.parts().isEmpty();
    }
}
