package org.virtloom.model.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

@Tag("backups")
class BackupPlanTest {
    private static final LocalDateTime NOON = LocalDateTime.of(2020, 1, 2, 12, 0);
    private static final List<BackupDisk> DISKS = BackupDisk.allOf(XmlParser.parseTrusted("""
        <domain><devices>
          <disk type='file'><driver type='qcow2'/><source file='/i/a'/><target dev='vda'/></disk>
          <disk type='network'><driver type='raw'/><source protocol='nbd'/><target dev='vdb'/></disk>
          <disk type='file' device='cdrom'><source file='/i/c.iso'/><target dev='sda'/></disk>
        </devices></domain>"""));

    @Test
    void everyDiskButRemovableMediaIsOffered() {
        assertThat(DISKS).extracting(BackupDisk::target).containsExactly("vda", "vdb");
        assertThat(DISKS).extracting(BackupDisk::tracksChanges).containsExactly(true, false);
    }

    @Test
    void aMachinesNameCannotLeadOutOfTheFolder() {
        assertThat(new BackupPlan("../a b/c", NOON, "/b", DISKS, Optional.empty(), true).files())
                .extracting(HostPaths::folder)
                .containsOnly("/b");
    }

    @Test
    void onlyACompleteBackupIsABase() {
        for (BackupRecord.State state : BackupRecord.State.values()) {
            assertThat(ended(plan(0, Optional.empty()), state).canBase("vda"))
                    .isEqualTo(state == BackupRecord.State.COMPLETE);
        }
        assertThat(stored(plan(0, Optional.empty())).is(BackupRecord.State.UNCONFIRMED))
                .isTrue();
    }

    @Test
    void aRevertEndsABaseForGood() {
        Checkpoint before = stored(plan(0, Optional.empty()));
        String description = before.backup()
                .orElseThrow()
                .afterRevert()
                .in(BackupRecord.State.COMPLETE)
                .description();
        Checkpoint after =
                new Checkpoint(before.name(), "", 0, before.disks(), description, BackupRecord.parse(description));
        assertThat(description).endsWith("\nfollowed by a revert to a snapshot");
        assertThat(after.is(BackupRecord.State.COMPLETE)).isTrue();
        assertThat(after.canBase("vda")).isFalse();
    }

    @Test
    void theRecordListsAllThatARestoreNeedsAndARawDiskIsAlwaysFull() {
        BackupPlan full = plan(0, Optional.empty());
        BackupPlan second = after(full, 1);
        BackupPlan third = after(second, 2);
        BackupRecord record = stored(third).backup().orElseThrow();
        assertThat(record).isEqualTo(third.toRecord());
        assertThat(record.chain("vda"))
                .extracting(BackupRecord.Part::path)
                .containsExactly(
                        full.files().get(0),
                        second.files().get(0),
                        third.files().get(0));
        assertThat(record.chain("vdb"))
                .containsExactly(
                        new BackupRecord.Part("vdb", true, third.files().get(1)));
        assertThat(third.backupXml())
                .containsOnlyOnce("backupmode")
                .contains(second.checkpointName().orElseThrow());
    }

    @Test
    void aDescriptionThatSomeoneElseChangedIsNoRecord() {
        String description = plan(0, Optional.empty()).toRecord().description();
        assertThat(List.of(
                        "",
                        "nightly",
                        description + "\nmy note",
                        description.lines().findFirst().orElseThrow()))
                .allMatch(text -> BackupRecord.parse(text).isEmpty());
    }

    @Test
    void twoBackupsInOneSecondGetDifferentNames() {
        assertThat(BackupPlan.freeTime(NOON, List.of(stored(plan(0, Optional.empty())))))
                .isEqualTo(NOON.plusSeconds(1));
    }

    @Test
    void theChecksFindATakenNameTooLittleRoomAndAMissingEarlierFile() {
        BackupPlan full = plan(0, Optional.empty());
        BackupPlan next = after(full, 1);
        assertThat(worst(full, 200)).doesNotContain("BLOCKER", "WARNING");
        assertThat(worst(full, 199)).contains("WARNING", "space runs out");
        assertThat(worst(full, 200, full.files().get(1))).contains("BLOCKER", "exists already");
        assertThat(worst(next, 200)).contains("WARNING", "does not find");
        assertThat(worst(next, 200, full.files().get(0))).doesNotContain("BLOCKER", "WARNING");
    }

    private static String worst(BackupPlan plan, long free, String... files) {
        StorageMap storage = new StorageMap(
                List.of(),
                Stream.of(files)
                        .map(file ->
                                new Volume("p", HostPaths.fileName(file), file, "qcow2", new ImageSize(1, 1), "", ""))
                        .toList(),
                List.of(new StorageMap.Folder(plan.folder(), "p", free, false)),
                Map.of());
        return new BackupChecks(plan, Map.of("vda", 100L, "vdb", 100L), storage)
                .findings()
                .get(0)
                .toString();
    }

    private static BackupPlan plan(int hours, Optional<Checkpoint> base) {
        return new BackupPlan("web", NOON.plusHours(hours), "/it's <a> & b", DISKS, base, true);
    }

    private static BackupPlan after(BackupPlan earlier, int hours) {
        return plan(hours, Optional.of(ended(earlier, BackupRecord.State.COMPLETE)));
    }

    private static Checkpoint stored(BackupPlan plan) {
        return Checkpoint.of(XmlParser.parseTrusted(plan.checkpointXml().orElseThrow()));
    }

    private static Checkpoint ended(BackupPlan plan, BackupRecord.State state) {
        XmlElement xml = XmlParser.parseTrusted(plan.checkpointXml().orElseThrow());
        xml.ensure("description").setText(plan.toRecord().in(state).description());
        return Checkpoint.of(xml);
    }
}
