package org.virtloom.model.snapshot;

import java.util.List;

/**
 * Snapshots to delete.
 *
 * @param doomed children before their parents, ending with the one that the user chose
 * @param metadataOnly whether libvirt deletes only the metadata, and leaves all data where it is
 */
public record Deletion(List<Snapshot> doomed, boolean metadataOnly) {
    public static Deletion of(SnapshotTree tree, Snapshot snapshot, boolean withChildren, boolean metadataOnly) {
        return new Deletion(withChildren ? tree.family(snapshot) : List.of(snapshot), metadataOnly);
    }

    public Snapshot chosen() {
        return doomed.get(doomed.size() - 1);
    }

    /** The external ones, whose images are merged or removed. */
    public List<Snapshot> merged() {
        return doomed.stream()
                .filter(each -> !metadataOnly && each.isExternal())
                .toList();
    }

    /** The overlays that reverts have put on the read-only media of the external snapshots. */
    public List<String> mediaOverlays() {
        return merged().stream()
                .flatMap(each -> each.otherDisks().stream())
                .filter(Snapshot.Disk::readOnly)
                .flatMap(disk -> disk.overlays().stream())
                .toList();
    }
}
