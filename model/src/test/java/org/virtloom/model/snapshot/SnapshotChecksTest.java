package org.virtloom.model.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.model.snapshot.SnapshotSamples.advice;
import static org.virtloom.model.snapshot.SnapshotSamples.external;
import static org.virtloom.model.snapshot.SnapshotSamples.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

@Tag("snapshots")
class SnapshotChecksTest {
    private static final UUID OWN = new UUID(0, 1);
    private static final UUID OTHER = new UUID(0, 2);

    private final Snapshot frozen = external("frozen", "", "/p/top", "/p/base");
    private final List<ImageUse> uses =
            new ArrayList<>(List.of(use(OWN, "", "/p/top", "/p/base"), use(OWN, "frozen", "/p/base")));
    private final List<Volume> volumes = new ArrayList<>(List.of(volume("base", ""), volume("top", "/p/base")));
    private long free = 100;

    @Test
    void theDisksOwnChainAndSnapshotsAreNoObstacle() {
        assertThat(Finding.worst(deletion())).isEqualTo(Verdict.PASS);
    }

    @Test
    void anyOtherUserOfTheBaseForbidsTheMerge() {
        for (ImageUse other : List.of(
                use(OTHER, "", "/p/clone", "/p/base"),
                use(OTHER, "old", "/p/base"),
                use(OWN, "", "/p/second-disk", "/p/base"))) {
            uses.add(other);
            assertThat(Finding.worst(deletion())).as(other.toString()).isEqualTo(Verdict.BLOCKER);
            uses.remove(other);
        }
        volumes.add(volume("loose", "/p/top"));
        assertThat(deletion().get(0).text().toString()).contains("also used by /p/loose");
    }

    @Test
    void tooLittleRoomAndChainsOutOfSightAreWarnings() {
        free = 1;
        uses.add(new ImageUse(OTHER, "far", "", List.of("/elsewhere/disk"), true, false));
        assertThat(deletion()).extracting(Finding::verdict).containsExactly(Verdict.WARNING, Verdict.WARNING);
    }

    @Test
    void anExternalRevertMayDropOnlyAnOverlayThatNobodyElseNeeds() {
        uses.add(use(OTHER, "", "/p/clone", "/p/top", "/p/base"));
        assertThat(Finding.worst(checks().ofRevert(frozen, false))).isEqualTo(Verdict.BLOCKER);
        assertThat(checks().ofRevert(frozen, true)).isEmpty();
    }

    @Test
    void aLeftoverOverlayOnlyWarnsOfARevert() {
        volumes.add(volume("leftover", "/p/top"));
        assertThat(checks().ofRevert(SnapshotSamples.internal("inside", "frozen", "/p/top", "/p/base"), true))
                .extracting(Finding::verdict)
                .containsExactly(Verdict.WARNING);
    }

    @Test
    void aMemoryFileMustBeSeenNotToExist() {
        assertThat(memoryObstacle("/p/new")).isEmpty();
        assertThat(memoryObstacle("/p/base")).contains("/p/base already exists, and");
        assertThat(memoryObstacle("/locked/new")).contains("not known", "Permission denied");
    }

    private String memoryObstacle(String path) {
        return SnapshotChecks.fileObstacle(
                        new NewSnapshot(
                                "n",
                                "",
                                SnapshotKind.WITH_MEMORY,
                                Map.of(),
                                Optional.of(new MemoryFile(path)),
                                false,
                                false),
                        checks().storage())
                .orElse(Text.NONE)
                .toString();
    }

    private List<Finding> deletion() {
        return checks().ofDeletion(Deletion.of(tree(frozen), frozen, false, false));
    }

    private SnapshotChecks checks() {
        return new SnapshotChecks(
                OWN,
                advice(tree(frozen), "/p/top", "/p/base"),
                new StorageMap(
                        uses,
                        volumes,
                        List.of(new StorageMap.Folder("/p", "p", free, false)),
                        Map.of("/locked", Text.verbatim("Permission denied"))),
                List.of());
    }

    private static ImageUse use(UUID domain, String snapshot, String... chain) {
        return new ImageUse(domain, "vm", snapshot, List.of(chain), false, false);
    }

    private static Volume volume(String name, String backing) {
        return new Volume("p", name, "/p/" + name, "qcow2", new ImageSize(100, 10), backing, "");
    }
}
