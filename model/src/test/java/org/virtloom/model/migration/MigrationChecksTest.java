package org.virtloom.model.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.model.check.Verdict.BLOCKER;
import static org.virtloom.model.check.Verdict.NOTE;
import static org.virtloom.model.check.Verdict.PASS;
import static org.virtloom.model.check.Verdict.UNKNOWN;
import static org.virtloom.model.check.Verdict.WARNING;
import static org.virtloom.model.migration.Move.DISK;
import static org.virtloom.model.migration.Move.GIB;
import static org.virtloom.model.migration.Move.image;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.migration.MigrationChecks.Topic;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

@Tag("migration")
class MigrationChecksTest {
    private static final HostAnswer NO = new HostAnswer(HostAnswer.Kind.NO, Text.verbatim("It lacks avx512."));
    private static final String PASSTHROUGH = "<cpu mode='host-passthrough'/>";
    private static final String PCI =
            "<hostdev mode='subsystem' type='pci'><source><address bus='1' slot='0' function='0'/></source></hostdev>";

    @ParameterizedTest
    @EnumSource(Topic.class)
    void noCheckFiresOnAFitMachine(Topic topic) {
        assertThat(new Move().checks().about(topic)).allMatch(finding -> finding.is(PASS));
    }

    @Test
    void aFixIsOfferedOnlyWhereItWouldWork() {
        Move move = new Move();
        move.devices = PCI;
        assertThat(move.checks().all())
                .filteredOn(finding -> finding.fix().isPresent())
                .singleElement()
                .matches(finding -> finding.fix().orElseThrow().kind() == Fix.Change.REMOVE_DEVICE);
        assertThat(new Move()
                        .copyTo(Move.DISK)
                        .checks()
                        .about(Topic.DISKS)
                        .get(0)
                        .fix())
                .contains(Fix.Option.FREE_PATH.of("vda", "/images/a-2.qcow2"));
        move.status = new DomainStatus(DomainState.CRASHED, StateReason.UNKNOWN);
        assertThat(move.checks().about(Topic.STATE).get(0).fix()).isEmpty();
    }

    @Test
    void sameHost() {
        expect(Topic.HOSTS, BLOCKER, "are the same host", move -> move.hostThere = "<uuid>east</uuid>");
        expect(Topic.HOSTS, UNKNOWN, "may be the same host", move -> move.hostThere = "");
    }

    @Test
    void state() {
        expect(
                Topic.STATE,
                BLOCKER,
                "started or stopped",
                move -> move.options = move.options.with(MigrationOptions.Mode.OFFLINE));
        expect(Topic.STATE, BLOCKER, "saved state", move -> move.shutOff().managedSave = true);
        expect(
                Topic.STATE,
                BLOCKER,
                "Only a machine",
                move -> move.status = new DomainStatus(DomainState.SUSPENDED, StateReason.UNKNOWN));
    }

    @Test
    void nameAndUuid() {
        expect(Topic.UUID, BLOCKER, "already active", move -> move.residents = resident("web", Move.ID, true));
        expect(Topic.UUID, WARNING, "will be replaced", move -> move.residents = resident("web", Move.ID, false));
        expect(Topic.NAME, BLOCKER, "named old", move -> move.residents = resident("old", Move.ID, false));
        List<Destination.Resident> namesake = resident("web", new UUID(7, 7), false);
        expect(Topic.NAME, BLOCKER, "Another machine on west is named web", move -> move.residents = namesake);
        expect(
                Topic.NAME,
                PASS,
                "web-2 is free",
                move -> move.choose(MigrationOption.NEW_NAME, "web-2").residents = namesake);
    }

    @Test
    void emulatorAndCpu() {
        expect(Topic.EMULATOR, BLOCKER, "cannot run this kind of machine (kvm)", move -> move.emulator = NO);
        expect(Topic.EMULATOR, UNKNOWN, "does not report", move -> move.emulator = HostAnswer.NOT_ASKED);
        expect(Topic.CPU, BLOCKER, "avx512", move -> move.cpu = NO);
        expect(Topic.CPU, UNKNOWN, "does not report", move -> move.cpu = HostAnswer.NOT_ASKED);
        expect(Topic.CPU, PASS, "adapts to the host's CPU", move -> move.shutOff().cpu = NO);
        expect(Topic.CPU, PASS, "has the same CPU", move -> move.settings = PASSTHROUGH);
        expect(Topic.CPU, WARNING, "may crash", move -> {
            move.settings = PASSTHROUGH;
            move.hostThere = "<cpu><model>EPYC</model></cpu>";
        });
    }

    @Test
    void memory() {
        Optional<HostMemory> small = Optional.of(new HostMemory(2 * GIB, GIB));
        expect(Topic.MEMORY, BLOCKER, "in total", move -> move.memory = small);
        expect(Topic.MEMORY, WARNING, "in total", move -> move.shutOff().memory = small);
        expect(Topic.MEMORY, WARNING, "only 3 GiB free", move -> move.promised = 5 * GIB);
        expect(Topic.MEMORY, UNKNOWN, "does not report", move -> move.memory = Optional.empty());
        expect(
                Topic.MEMORY,
                UNKNOWN,
                "huge pages",
                move -> move.settings = "<memoryBacking><hugepages/></memoryBacking>");
    }

    @Test
    void networksAndBridges() {
        expect(Topic.NETWORKS, PASS, "lan is active", move -> move.devices = nic("network='lan' bridge='virbr7'"));
        expect(Topic.NETWORKS, BLOCKER, "off is not active", move -> move.devices = nic("network='off'"));
        expect(Topic.NETWORKS, BLOCKER, "no network named dmz", move -> move.devices = nic("network='dmz'"));
        expect(Topic.NETWORKS, PASS, "br0", move -> move.devices = nic("bridge='br0'"));
        expect(Topic.NETWORKS, BLOCKER, "br1", move -> move.devices = nic("bridge='br1'"));
        for (String source : List.of("bridge='br1'", "network='dmz'")) {
            expect(Topic.NETWORKS, UNKNOWN, "does not", move -> {
                move.devices = nic(source);
                move.networks = new Destination.Networks(Optional.empty(), Set.of(), false, true);
            });
        }
    }

    @Test
    void onlyTheDefaultNetworkCanBeCreatedAndNotOnASessionDaemon() {
        Move move = new Move();
        move.devices = nic("network='default'");
        assertThat(move.checks().about(Topic.NETWORKS).get(0).fix())
                .contains(Fix.Change.CREATE_DEFAULT_NETWORK.of("default"));
        move.devices = nic("network='dmz'");
        assertThat(move.checks().about(Topic.NETWORKS).get(0).fix()).isEmpty();
        move.devices = nic("network='default'");
        move.networks = new Destination.Networks(Optional.of(Map.of()), Set.of(), true, false);
        assertThat(move.checks().about(Topic.NETWORKS).get(0).fix()).isEmpty();
    }

    @Test
    void disksThatStay() {
        List<Volume> namesake = List.of(image(DISK, 10, "8999.5"));
        expect(Topic.DISKS, BLOCKER, "does not have " + DISK, move -> move.imagesThere = List.of());
        expect(Topic.DISKS, WARNING, "will not start", move -> move.shutOff().imagesThere = List.of());
        expect(Topic.DISKS, BLOCKER, "a different file", move -> move.imagesThere = List.of(image(DISK, 10, "5.5")));
        expect(Topic.DISKS, BLOCKER, "a different file", move -> move.imagesThere = List.of(image(DISK, 20, "8999.5")));
        expect(Topic.DISKS, UNKNOWN, "may not be the same", move -> move.imagesThere = namesake);
        expect(
                Topic.DISKS,
                WARNING,
                "will lose data",
                move -> move.choose(MigrationOption.UNSAFE, "on").imagesThere = namesake);
    }

    @Test
    void disksThatAreCopied() {
        expect(Topic.DISKS, PASS, "will be copied to /images/copy", move -> move.copyTo("/images/copy"));
        expect(Topic.DISKS, BLOCKER, "exists on west", move -> move.copyTo("/images//a.qcow2"));
        expect(Topic.DISKS, BLOCKER, "cannot be created", move -> move.copyTo("/nowhere/copy"));
        expect(Topic.DISKS, BLOCKER, "disk's size", move -> move.copyTo("/images/copy").imagesHere = List.of());
        expect(
                Topic.DISKS,
                BLOCKER,
                "encrypted",
                move -> move.copyTo("/images/copy").backing = "<encryption format='luks'/>");
        expect(
                Topic.DISKS,
                BLOCKER,
                "no longer has",
                move -> move.options = move.options.copying(Map.of("vdz", "/images/z")));
        expect(Topic.DISKS, BLOCKER, "based on /images/base", Move::incrementally);
        expect(
                Topic.DISKS,
                PASS,
                "will be copied",
                move -> move.incrementally().imagesThere = List.of(image("/images/base", 10, "1.5")));
        expect(
                Topic.DISKS,
                WARNING,
                "same data",
                move -> move.incrementally().imagesThere = List.of(image("/images/base", 10, "2.5")));
        expect(Topic.SPACE, PASS, "100 GiB free", move -> move.copyTo("/images/copy"));
        expect(Topic.SPACE, NOTE, "can grow to 10 GiB", move -> move.copyTo("/images/copy").freeThere = 2 * GIB);
        expect(Topic.SPACE, BLOCKER, "need about 1 GiB", move -> move.copyTo("/images/copy").freeThere = GIB / 2);
    }

    @Test
    void cacheMode() {
        expect(Topic.CACHE, WARNING, "\"unsafe\"", move -> move.cache = "unsafe");
        expect(Topic.CACHE, PASS, "No shared disk", move -> move.copyTo("/images/copy").cache = "unsafe");
        expect(Topic.CACHE, PASS, "No shared disk", move -> move.cache = "writeback");
        expect(Topic.CACHE, WARNING, "\"writeback\"", move -> {
            move.cache = "writeback";
            move.source = HostAnswer.NOT_ASKED;
        });
    }

    @Test
    void mediaAndBootFiles() {
        expect(Topic.MEDIA, BLOCKER, "sda contains /images/a.iso", move -> move.devices = drive("/images/a.iso"));
        expect(Topic.MEDIA, UNKNOWN, "does not report", move -> move.devices = drive("/isos/a.iso"));
        expect(Topic.MEDIA, PASS, "has too", move -> move.devices = drive(DISK));
        expect(Topic.MEDIA, BLOCKER, "boot file", move -> move.settings = "<os><kernel>/images/linux</kernel></os>");
    }

    @Test
    void hostDevices() {
        expect(Topic.DEVICES, WARNING, "must also exist on the destination", move -> move.devices = PCI);
        Move refused = new Move();
        refused.devices = PCI;
        refused.source = NO;
        assertThat(refused.checks().all())
                .filteredOn(finding -> finding.is(BLOCKER))
                .singleElement()
                .asString()
                .contains("cannot move");
    }

    @Test
    void blockJobsAndSnapshots() {
        expect(Topic.BLOCK_JOBS, BLOCKER, "running on vda", move -> move.busyDisks = List.of("vda"));
        expect(Topic.SNAPSHOTS, BLOCKER, "2 snapshots", move -> move.copyTo("/images/copy").snapshots = 2);
        expect(Topic.SNAPSHOTS, PASS, "will move with it", move -> move.snapshots = 2);
        expect(
                Topic.SNAPSHOTS,
                PASS,
                "will move with it",
                move -> move.shutOff().copyTo("/images/copy").snapshots = 2);
        expect(Topic.SNAPSHOTS, BLOCKER, "its own snapshots", move -> {
            move.snapshots = 1;
            move.twinHasHistory = true;
        });
    }

    @Test
    void whatStaysBehind() {
        expect(Topic.LEFT_BEHIND, NOTE, "checkpoints", move -> move.checkpoints = 1);
        expect(Topic.LEFT_BEHIND, NOTE, "stays defined", move -> move.choose(MigrationOption.UNDEFINE_SOURCE, ""));
        expect(
                Topic.LEFT_BEHIND,
                WARNING,
                "run twice",
                move -> move.choose(MigrationOption.UNDEFINE_SOURCE, "").autostart = true);
        expect(
                Topic.LEFT_BEHIND,
                WARNING,
                "UEFI",
                move -> move.shutOff().unreadState = Set.of(MachineFile.Kind.UEFI_VARIABLES));
        expect(
                Topic.LEFT_BEHIND,
                WARNING,
                "TPM",
                move -> move.shutOff().unreadState = Set.of(MachineFile.Kind.TPM_STATE));
    }

    @Test
    void theSourcesOwnWord() {
        HostAnswer unsafe = new HostAnswer(HostAnswer.Kind.UNSAFE, Text.verbatim("Not shared."));
        expect(Topic.SOURCE, BLOCKER, "avx512", move -> move.source = NO);
        expect(Topic.SOURCE, BLOCKER, "Not shared.", move -> move.source = unsafe);
        expect(
                Topic.SOURCE,
                WARNING,
                "will be ignored",
                move -> move.choose(MigrationOption.UNSAFE, "on").source = unsafe);
        expect(Topic.SOURCE, UNKNOWN, "could not be asked", move -> move.source = HostAnswer.NOT_ASKED);
    }

    private static void expect(Topic topic, Verdict verdict, String words, Consumer<Move> change) {
        Move move = new Move();
        change.accept(move);
        Finding worst = Finding.worstFirst(move.checks().about(topic)).get(0);
        assertThat(worst.text().toString()).contains(words);
        assertThat(worst.verdict()).as(words).isEqualTo(verdict);
        assertThat(worst.advice().isEmpty() && (verdict == BLOCKER || verdict == WARNING))
                .as("%s lacks its fix", words)
                .isFalse();
    }

    private static List<Destination.Resident> resident(String name, UUID uuid, boolean active) {
        return List.of(new Destination.Resident(name, uuid, active));
    }

    private static String nic(String source) {
        return "<interface><source " + source + "/></interface>";
    }

    private static String drive(String file) {
        return "<disk type='file' device='cdrom'><source file='" + file + "'/><target dev='sda'/></disk>";
    }
}
