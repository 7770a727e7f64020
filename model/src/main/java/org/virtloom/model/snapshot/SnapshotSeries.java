package org.virtloom.model.snapshot;

import java.util.Comparator;
import java.util.List;
import org.virtloom.model.text.NaturalOrder;

/**
 * The snapshots that the snapshot command takes. They are known by both name and description, which are a stored format
 * and are not translated. So one whose description was changed is no longer pruned.
 */
public record SnapshotSeries(SnapshotTree tree) {
    public static final String DESCRIPTION =
            "Taken by \"virtloom snapshot\". Change this text to keep it from being pruned.";
    private static final String STEM = "auto";

    public String nextName() {
        return SnapshotText.freshName(STEM, tree);
    }

    /** Those that have to go, oldest first, so that {@code keep} are left once the next one is taken. */
    public List<Snapshot> surplus(int keep) {
        List<Snapshot> own = tree.all().stream()
                .filter(each -> each.name().matches(STEM + "-\\d{1,15}")
                        && each.description().equals(DESCRIPTION))
                .sorted(Comparator.comparing(Snapshot::name, NaturalOrder::compare))
                .toList();
        return own.subList(0, Math.max(0, own.size() - (keep - 1)));
    }
}
