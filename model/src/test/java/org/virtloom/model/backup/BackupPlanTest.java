package org.virtloom.model.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.storage.BackupVolumes;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

@Tag("backups")
class BackupPlanTest {
    private static final Instant NOON = Instant.parse("2020-01-02T12:00:00Z");
    private static final Domain WEB = new Domain(new UUID(0, 1), "web", 1, DomainStatus.of(1, 1), true, false, false);
    private static final String FOLDER = "/it's <a> & b";

    private final List<Backup> backups = new ArrayList<>();
    private final Set<String> files = new HashSet<>();
    private final List<Checkpoint> checkpoints = new ArrayList<>();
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
    void namesStayInTheFolderAndTellMachinesApart() {
        assertThat(BackupName.of("../a b/c", WEB.uuid(), NOON).file("vda.qcow2"))
                .matches("\\w[\\w.-]*-20200102T120000Z.vda.qcow2");
        assertThat(BackupName.of("x".repeat(60) + "1", new UUID(0, 1), NOON))
                .isNotEqualTo(BackupName.of("x".repeat(60) + "2", new UUID(0, 2), NOON));
        Stream.of("网站", ".hidden", "a-20200102T120000Z")
                .map(name -> BackupName.of(name, WEB.uuid(), NOON))
                .forEach(name ->
                        assertThat(name.owns(name.file(BackupName.MANIFEST))).isTrue());
    }

    @Test
    void onlyACompleteBackupIsABase() {
        for (BackupRecord.State state : BackupRecord.State.values()) {
            assertThat(ended(plan(0), state).canBase("vda")).isEqualTo(state == BackupRecord.State.COMPLETE);
        }
        assertThat(stored(plan(0)).is(BackupRecord.State.UNCONFIRMED)).isTrue();
    }

    @Test
    void aRevertEndsABaseForGood() {
        Checkpoint before = stored(plan(0));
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
        BackupPlan full = make(0);
        BackupPlan second = make(1);
        BackupPlan third = make(2);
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
        String description = plan(0).toRecord().description();
        assertThat(List.of(
                        "",
                        "nightly",
                        description + "\nmy note",
                        description.lines().findFirst().orElseThrow()))
                .allMatch(text -> BackupRecord.parse(text).isEmpty());
    }

    @Test
    void twoBackupsInOneSecondGetDifferentNames() {
        make(0);
        assertThat(plan(0).backup().time()).isEqualTo(NOON.plusSeconds(1));
    }

    @Test
    void aBrokenOrLongChainAndAClockThatWentBackStartANewOne() {
        BackupPlan first = make(0);
        assertThat(plan(-1).whyFull().contains("backups.full.clock")).isTrue();
        files.remove(first.backup().disks().get(0).file().name());
        assertThat(plan(1).whyFull().contains("backups.full.lost")).isTrue();
        assertThat(IntStream.rangeClosed(1, 9)
                        .mapToObj(hour -> make(hour).backup().isFull()))
                .containsExactly(true, false, false, false, false, false, false, true, false);
    }

    @Test
    void aBackupWhoseTimeIsSecondsAheadIsStillBuiltOn() {
        make(0);
        Backup next = plan(NOON.minusSeconds(2)).backup();
        assertThat(next.isFull()).isFalse();
        assertThat(next.time()).isEqualTo(NOON.plusSeconds(1));
    }

    @Test
    void tooLittleRoomIsAWarningOnlyForWhatIsCopiedInFull() {
        assertThat(worst(200)).doesNotContain("BLOCKER", "WARNING");
        assertThat(worst(199)).contains("WARNING", "space runs out");
        make(0);
        assertThat(worst(100)).doesNotContain("BLOCKER", "WARNING");
    }

    @Test
    void aManifestReadsBackAndNamesOnlyFilesOfItsOwn() throws InputException {
        make(0);
        Backup backup = make(1).backup();
        backup = backup.with(List.of(new Backup.Attachment(
                Backup.Role.DEFINITION, "", new Backup.File(backup.name().file("domain.xml"), 1, "a".repeat(64)))));
        BackupName name = backup.name();
        String xml = new String(ManifestXml.write(backup), StandardCharsets.UTF_8);
        assertThat(ManifestXml.read(name, xml.getBytes(StandardCharsets.UTF_8))).isEqualTo(backup);
        String own = backup.disks().get(0).file().name();
        String base = backup.disks().get(0).base();
        List<List<String>> changes = List.of(
                List.of(own, "../" + own),
                List.of(own, "/etc/passwd"),
                List.of(own, base),
                List.of(base, own),
                List.of(base, "x/" + base),
                List.of("version='1'", "version='2'"),
                List.of(WEB.uuid().toString(), new UUID(0, 2).toString()),
                List.of("target='vda'", "target='../a'"));
        for (List<String> change : changes) {
            assertThatThrownBy(() -> ManifestXml.read(
                            name, xml.replace(change.get(0), change.get(1)).getBytes(StandardCharsets.UTF_8)))
                    .as("%s", change)
                    .isInstanceOf(InputException.class);
        }
    }

    @Test
    void storageKnowsTheFilesOfBothReleases() {
        BackupName name = plan(0).backup().name();
        assertThat(BackupVolumes.protection(name.file("vda.qcow2"), List.of(name.file(BackupName.MANIFEST)))
                        .isEmpty())
                .isFalse();
        assertThat(BackupVolumes.protection(name.file("vda.qcow2"), List.of(name.file(BackupName.PENDING)))
                        .isEmpty())
                .isTrue();
        List<String> old = List.of(
                "web-vda-20200101-120000-full.qcow2",
                "web-vda-20200102-120000-incremental.qcow2",
                "web-vda-20200103-120000-full.qcow2",
                "web-vdb-20200104-120000-incremental.qcow2");
        assertThat(old)
                .map(file -> BackupVolumes.protection(file, old).isEmpty())
                .containsExactly(false, true, true, true);
        assertThat(BackupVolumes.ownerOf(old.get(0))).map(Text::toString).contains("Backup of web");
    }

    private String worst(long free) {
        StorageMap storage = new StorageMap(
                List.of(), List.of(), List.of(new StorageMap.Folder(FOLDER, "p", free, false)), Map.of());
        return new BackupChecks(plan(5), sources(), storage).findings().get(0).toString();
    }

    private static List<BackupPlanner.Source> sources() {
        return DISKS.stream()
                .map(disk -> new BackupPlanner.Source(disk, List.of(disk.source()), 100, 100, ""))
                .toList();
    }

    private BackupPlan plan(int hours) {
        return plan(NOON.plus(Duration.ofHours(hours)));
    }

    private BackupPlan plan(Instant now) {
        BackupSet folder = new BackupSet(FOLDER, List.copyOf(backups), List.of(), Map.of(), Set.copyOf(files));
        return new BackupPlanner(BackupRequest.to(FOLDER), WEB, sources(), folder, List.copyOf(checkpoints), Set.of())
                .plan(now, "host", Text.NONE);
    }

    private BackupPlan make(int hours) {
        BackupPlan plan = plan(hours);
        backups.add(plan.backup());
        plan.backup().files().forEach(file -> files.add(file.name()));
        checkpoints.add(ended(plan, BackupRecord.State.COMPLETE));
        return plan;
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
