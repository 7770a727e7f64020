package org.virtloom.model.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;

@Tag("blockjobs")
class BlockChecksTest {
    private static final UUID ME = new UUID(0, 1);
    private static final UUID OTHER = new UUID(0, 2);
    private static final BackingChain CHAIN = Chains.of("/i/top", "/i/base");
    private static final BlockPlan MERGE = new BlockPlan.Commit(CHAIN, 0, 1);
    private static final ImageSize SIZE = new ImageSize(1000, 100);

    private final List<ImageUse> uses =
            new ArrayList<>(List.of(new ImageUse(ME, "me", "", List.of("/i/top", "/i/base"), false, false)));
    private final List<Volume> volumes =
            new ArrayList<>(List.of(volume("/i/top", "/i/base", ""), volume("/i/base", "", "inode")));
    private StorageMap.Folder folder = new StorageMap.Folder("/i", "p", 5000, false);

    @Test
    void aBaseThatIsOursAloneMayBeMergedInto() {
        assertThat(check(MERGE)).extracting(Finding::verdict).containsOnly(Verdict.PASS);
    }

    @Test
    void anotherMachinesBaseIsFoundThroughHeadersAndLinks() {
        volumes.addAll(List.of(volume("/i/clone", "/i/link", ""), volume("/i/link", "", "inode")));
        uses.add(new ImageUse(OTHER, "clone", "", List.of("/i//clone"), true, false));
        assertWorst(MERGE, Verdict.BLOCKER, "also used by clone");
        assertThat(Finding.worst(check(new BlockPlan.Pull(CHAIN, 2)))).isEqualTo(Verdict.PASS);
    }

    @Test
    void anotherDiskOfTheSameMachineCountsAsAUser() {
        uses.add(new ImageUse(ME, "me", "", List.of("/i/second", "/i/base"), false, false));
        assertWorst(MERGE, Verdict.BLOCKER, "also used by me");
    }

    @Test
    void anotherMachinesSnapshotBlocksAndOurOwnIsLeftToTheSnapshotChecks() {
        uses.add(new ImageUse(ME, "me", "monday", List.of("/i/base"), false, false));
        assertWorst(MERGE, Verdict.PASS, "No other machine");
        uses.add(new ImageUse(OTHER, "old", "friday", List.of("/i/base"), false, false));
        assertWorst(MERGE, Verdict.BLOCKER, "the snapshot friday of old");
    }

    @Test
    void aLooseOverlayWarnsEvenWhenHeadersLoop() {
        volumes.addAll(
                List.of(volume("/i/loose", "/i/base", ""), volume("/i/a", "/i/b", ""), volume("/i/b", "/i/a", "")));
        assertWorst(MERGE, Verdict.WARNING, "/i/loose");
    }

    @Test
    void whatCannotBeSeenIsNoPass() {
        uses.add(new ImageUse(OTHER, "hidden", "", List.of("/closed/disk"), true, false));
        assertWorst(MERGE, Verdict.WARNING, "hidden");
        assertWorst(copy("/closed/new", false), Verdict.UNKNOWN, "could not read /closed");
    }

    @Test
    void networkStorageAndLackOfRoomWarn() {
        folder = new StorageMap.Folder("/i", "p", 5000, true);
        assertWorst(MERGE, Verdict.WARNING, "other hosts");
        folder = new StorageMap.Folder("/i", "p", 199, false);
        assertWorst(copy("/i/new", false), Verdict.WARNING, "Needs up to");
        folder = new StorageMap.Folder("/i", "p", 200, false);
        assertWorst(copy("/i/new", false), Verdict.PASS, "does not exist yet");
    }

    @Test
    void anImageIsOverwrittenOnlyWhenAskedAndUnused() {
        volumes.add(volume("/i/spare", "", ""));
        assertWorst(copy("/i/spare", false), Verdict.BLOCKER, "already exists");
        assertWorst(copy("/i/spare", true), Verdict.WARNING, "will be overwritten");
        assertWorst(copy("/i/none", true), Verdict.BLOCKER, "There is no none");
        assertWorst(copy("/i/base", true), Verdict.BLOCKER, "own images");
        uses.add(new ImageUse(OTHER, "owner", "", List.of("/i/spare"), false, false));
        assertWorst(copy("/i/spare", true), Verdict.BLOCKER, "owner");
    }

    @Test
    void aReusedImageMustHaveTheDisksSize() {
        volumes.add(new Volume("p", "small", "/i/small", "qcow2", new ImageSize(999, 0), "", ""));
        assertWorst(copy("/i/small", true), Verdict.BLOCKER, "exactly");
    }

    @Test
    void aBaseIsDeletableOnlyWithAllThatIsBuiltOnIt() {
        assertThat(new Deletability(storage(), List.of("/i/base"))
                        .obstacle("/i/base")
                        .toString())
                .contains("used by me");
        uses.clear();
        assertThat(new Deletability(storage(), List.of("/i/base"))
                        .obstacle("/i/base")
                        .toString())
                .contains("/i/top");
        assertThat(new Deletability(storage(), List.of("/i/base", "/i/top"))
                        .obstacle("/i/base")
                        .toString())
                .isEmpty();
    }

    private void assertWorst(BlockPlan plan, Verdict verdict, String words) {
        Finding worst = check(plan).get(0);
        assertThat(worst.text().toString()).contains(words);
        assertThat(worst.verdict()).isEqualTo(verdict);
    }

    private List<Finding> check(BlockPlan plan) {
        return new BlockChecks(ME, plan, Map.of("/i/top", SIZE, "/i/base", SIZE), storage()).findings();
    }

    private StorageMap storage() {
        return new StorageMap(uses, volumes, List.of(folder), Map.of());
    }

    private static BlockPlan copy(String path, boolean reuse) {
        return new BlockPlan.Copy(CHAIN, new Disks.Image(path, "qcow2"), false, reuse, "");
    }

    private static Volume volume(String path, String backing, String fingerprint) {
        return new Volume("p", HostPaths.fileName(path), path, "qcow2", SIZE, backing, fingerprint);
    }
}
