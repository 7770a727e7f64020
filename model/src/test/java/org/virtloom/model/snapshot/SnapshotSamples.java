package org.virtloom.model.snapshot;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlParser;

/** Snapshots and domains with one disk, vda. */
final class SnapshotSamples {
    private SnapshotSamples() {}

    static Snapshot internal(String name, String parent, String... chain) {
        return new Snapshot(
                name,
                "",
                parent,
                0,
                "running",
                SnapshotKind.INTERNAL,
                "",
                List.of(new Snapshot.Disk("vda", List.of(chain), List.of(), false)),
                List.of(),
                false);
    }

    static Snapshot external(String name, String parent, String overlay, String... chain) {
        return new Snapshot(
                name,
                "",
                parent,
                0,
                "disk-snapshot",
                SnapshotKind.DISK_ONLY,
                "",
                List.of(new Snapshot.Disk("vda", List.of(chain), List.of(overlay), false)),
                List.of(),
                false);
    }

    /** The last snapshot is the current one. */
    static SnapshotTree tree(Snapshot... snapshots) {
        return new SnapshotTree(
                List.of(snapshots), snapshots.length == 0 ? "" : snapshots[snapshots.length - 1].name());
    }

    /** For a running domain on a host that cannot revert to external snapshots. */
    static SnapshotAdvice advice(SnapshotTree tree, String... chain) {
        String levels =
                Stream.of(chain).map("<source file='%s'/>"::formatted).collect(Collectors.joining("<backingStore>"))
                        + "</backingStore>".repeat(chain.length - 1);
        return new SnapshotAdvice(
                tree,
                XmlParser.parseTrusted("<domain><devices><disk><driver type='qcow2'/>" + levels
                        + "<target dev='vda'/></disk></devices></domain>"),
                true,
                false);
    }
}
