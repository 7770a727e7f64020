package org.virtloom.model.migration;

import java.util.List;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;

/**
 * A file, and the path of its copy.
 *
 * @param bytes the approximate size of the copy
 */
public record FileCopy(MachineFile file, String target, long bytes) {
    public static FileCopy of(MachineFile file, String target, StorageMap source) {
        ImageSize size = source.volume(file.path()).map(Volume::size).orElse(new ImageSize(0, 0));
        return new FileCopy(file, target, HostPaths.isFile(target) ? size.allocation() : size.capacity());
    }

    public static long bytesOf(List<FileCopy> copies) {
        return copies.stream().mapToLong(FileCopy::bytes).sum();
    }
}
