package org.virtloom.model.migration;

import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;

/** Whether the destination has an image under the name that the source uses. */
public enum Presence {
    SHARED,
    /** A file with the same name exists, but it is not known whether it is the same file. */
    NAMESAKE,
    DIFFERENT,
    MISSING,
    UNKNOWN;

    // Longer than NFS caches a file's times.
    private static final long STALE_AFTER_SECONDS = 300;

    /** The destination must be read after the source, so that a write in between cannot make its file look outdated. */
    public static Presence of(String image, StorageMap source, StorageMap destination) {
        Optional<Volume> there = destination.volume(image);
        if (there.isEmpty()) {
            return destination.lacks(image) ? MISSING : UNKNOWN;
        }
        return source.volume(image)
                .map(here -> compare(
                        here,
                        there.get(),
                        Stream.of(source, destination)
                                .allMatch(storage -> storage.folderOf(image)
                                        .filter(StorageMap.Folder::networked)
                                        .isPresent())))
                .orElse(NAMESAKE);
    }

    private static Presence compare(Volume here, Volume there, boolean networked) {
        if (!here.fingerprint().isEmpty() && here.fingerprint().equals(there.fingerprint())) {
            return SHARED;
        }
        boolean stale = HostPaths.isFile(here.path())
                && there.changedSeconds() > 0
                && here.changedSeconds() - there.changedSeconds() > STALE_AFTER_SECONDS;
        if (stale || here.size().capacity() != there.size().capacity()) {
            return DIFFERENT;
        }
        return networked ? SHARED : NAMESAKE;
    }
}
