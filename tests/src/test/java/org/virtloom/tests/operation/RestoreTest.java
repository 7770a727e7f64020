package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.edit.ChangeTags;
import org.virtloom.connection.operation.restore.RestoreDisks;
import org.virtloom.connection.operation.restore.RestoreMachine;
import org.virtloom.connection.operation.restore.StoredBackup;
import org.virtloom.connection.operation.restore.TestRestore;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.Tags;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.restore.DiskChain;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.model.restore.TestMachine;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabTpm;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.Waits;

/** Restoring a machine, verified with virsh, qemu-img and the host's files. */
@Tag("backups")
class RestoreTest {
    private static final String MAC = "52:54:00:12:34:56";
    private static final String DEVICES =
            LabTpm.device("") + "<interface type='user'><mac address='" + MAC + "'/><model type='virtio'/></interface>";

    /** All that a guest would notice. */
    private record State(List<Integer> disk, String variables, String tpm) {}

    @OnEachLibvirt
    void everyPointOfALostMachineComesBackHereAndOnAnotherHost(Testbed bed) {
        Restoring web = new Restoring(bed, Restoring.UEFI, DEVICES);
        bed.succeed(new ChangeTags(web.host(), bed.first().machine(web.name), List.of(), List.of("prod"), List.of()));
        String type = new XmlPath("os/type/@machine").get(Restoring.definition(web.daemon, web.name));
        Map<Backup, State> points = new LinkedHashMap<>();
        for (int point = 1; point <= 3; point++) {
            web.guest.write(point, 10 + point);
            web.guest.write(0, point == 1 ? 99 : 0);
            mark(web, point);
            points.put(web.backUp(), state(web, web.daemon, web.name, web.guest.uuid()));
        }
        assertThat(points.keySet()).extracting(Backup::isFull).containsExactly(true, false, false);
        assertThat(points.values()).extracting(State::variables).doesNotHaveDuplicates();
        assertThat(points.values()).extracting(State::tpm).doesNotHaveDuplicates();
        String before = web.checksums();
        String variables = UefiVariables.fileOf(Restoring.definition(web.daemon, web.name));
        lose(web.daemon, web.name);

        LabHost other = bed.second().daemon().orElseThrow();
        points.forEach((backup, state) -> {
            for (LabHost daemon : List.of(web.daemon, other)) {
                boolean here = daemon == web.daemon;
                bed.succeed(new RestoreMachine(
                        (here ? bed.first() : bed.second()).host(),
                        web.stored(backup),
                        RestoreRequest.of("", here ? "" : TestHost.POOL)));
                daemon.virsh("start", "--paused", web.name);

                XmlElement xml = Restoring.definition(daemon, web.name);
                assertThat(state(web, daemon, web.name, web.guest.uuid())).isEqualTo(state);
                assertThat(xml.childText("uuid")).contains(web.guest.uuid().toString());
                assertThat(new XmlPath("devices/interface/mac/@address").get(xml))
                        .isEqualTo(MAC);
                assertThat(new XmlPath("os/type/@machine").get(xml)).isEqualTo(type);
                assertThat(Tags.in(xml)).containsExactly("prod");
                assertThat(Restoring.disk(daemon, web.name))
                        .isEqualTo(
                                here ? web.guest.disk() : Path.of(bed.second().path("base.qcow2")));
                lose(daemon, web.name);
                assertThat(bed.second().files()).isEmpty();
            }
        });
        restoreByHand(web, List.copyOf(points.entrySet()).get(2), variables);
        assertThat(web.checksums()).isEqualTo(before);
    }

    @OnEachLibvirt
    void whatARestoreReplacesStaysAsAMachineAndANewOneSharesNothing(Testbed bed) {
        Restoring web = new Restoring(bed, Restoring.UEFI, DEVICES);
        web.guest.write(1, 1);
        mark(web, 1);
        Backup backup = web.backUp();
        State then = state(web, web.daemon, web.name, web.guest.uuid());
        web.guest.write(1, 2);
        mark(web, 2);
        State now = state(web, web.daemon, web.name, web.guest.uuid());

        assertThat(bed.run(web.restoring(backup, ""), Accepted.ALL).findings())
                .extracting(Finding::id)
                .contains("machine-running");
        UUID twin = bed.run(web.restoring(backup, "twin")).value().orElseThrow();
        assertThat(twin).isNotEqualTo(web.guest.uuid());
        web.daemon.virsh("start", "--paused", "twin");
        assertThat(state(web, web.daemon, "twin", twin)).isEqualTo(then);
        assertThat(web.daemon.virsh("dumpxml", "twin")).doesNotContain(MAC, web.name);
        assertThat(bed.run(web.restoring(backup, "twin")).findings())
                .extracting(Finding::id)
                .containsExactly("name-taken");

        web.guest.virsh("destroy");
        assertThat(bed.run(web.restoring(backup, "")).findings())
                .extracting(Finding::id)
                .containsExactly("replaces-machine");
        String definition = web.guest.virsh("dumpxml");
        bed.cutAt(VolumeUpload.class, false, Duration.ZERO);
        assertThat(bed.run(web.restoring(backup, ""), Accepted.ALL).kind()).isEqualTo(Outcome.Kind.FAILED);
        assertThat(web.guest.virsh("dumpxml")).isEqualTo(definition);
        assertThat(state(web, web.daemon, web.name, web.guest.uuid())).isEqualTo(now);

        String kept = web.name + "-before-restore";
        assertThat(bed.succeed(web.restoring(backup, "")).text().toString()).contains(kept);
        Stream.of(web.name, kept).forEach(machine -> web.daemon.virsh("start", "--paused", machine));
        assertThat(state(web, web.daemon, web.name, web.guest.uuid())).isEqualTo(then);
        assertThat(state(web, web.daemon, kept, bed.first().machine(kept).uuid()))
                .isEqualTo(now);
        assertThat(web.daemon.virsh("checkpoint-list", "--name", kept)).isEqualTo(backup.checkpoint());
        assertThat(web.backUp().isFull()).isTrue();
    }

    @OnEachLibvirt
    void snapshotsStayWithTheDisksThatTheyAreIn(Testbed bed) {
        Restoring web = new Restoring(bed, "", "");
        web.guest.virsh("destroy");
        for (int value : List.of(1, 2)) {
            web.guest.write(1, value);
            web.guest.virsh("snapshot-create-as", "s" + value);
        }
        bed.succeed(web.restoring(web.backUp(), ""));

        String kept = web.name + "-before-restore";
        assertThat(web.guest.virsh("snapshot-list", "--name")).isEmpty();
        assertThat(web.daemon.virsh("snapshot-current", "--name", kept)).isEqualTo("s2");
        web.daemon.virsh("snapshot-revert", kept, "s1");
        assertThat(web.data(web.daemon, kept).get(1)).isEqualTo(1);
        assertThat(web.data(web.daemon, web.name).get(1)).isEqualTo(2);
    }

    @OnEachLibvirt
    void aBackupOfTheFirstReleaseIsRestoredWithoutItsLiveDisk(Testbed bed) {
        Restoring web = new Restoring(bed, "", "");
        String parts = "";
        List<List<Integer>> points = new ArrayList<>();
        for (int point = 0; point < 3; point++) {
            web.guest.write(point + 1, 20 + point);
            web.guest.write(0, point == 0 ? 99 : 0);
            Path file = web.guest
                    .folder()
                    .resolve("web-vda-20300102-03040" + point + (point == 0 ? "-full" : "-incremental") + ".qcow2");
            parts += "\nvda " + (point == 0 ? "full: " : "incremental: ") + file;
            String since = point == 0 ? "" : "b" + (point - 1);
            web.guest.virsh(
                    "backup-begin",
                    web.daemon
                            .write(
                                    "backup.xml",
                                    "<domainbackup>%s<disks><disk name='vda' type='file'><target file='%s'/><driver type='qcow2'/></disk></disks></domainbackup>"
                                            .formatted(
                                                    since.isEmpty() ? "" : "<incremental>" + since + "</incremental>",
                                                    file))
                            .toString(),
                    web.daemon
                            .write(
                                    "checkpoint.xml",
                                    "<domaincheckpoint><name>b%d</name><description>Virtloom backup: complete%s%s</description></domaincheckpoint>"
                                            .formatted(
                                                    point, since.isEmpty() ? "" : "\nchanges since: " + since, parts))
                            .toString());
            Waits.await().until(() -> web.guest.virsh("domjobinfo").contains("None"));
            points.add(web.guest.read());
        }
        web.guest.write(9, 77);
        Supplier<String> checksums = () -> Commands.output(
                "sh", "-c", "sha256sum \"$0\"/web-vda-*", web.guest.folder().toString());
        String before = checksums.get();

        List<Checkpoint> listed = new Checkpoints(bed.first().driver)
                .list(bed.first().machine(web.name))
                .join();
        assertThat(listed.stream()
                        .map(checkpoint -> new RestoreDisks(
                                web.host(),
                                Optional.of(web.host()),
                                "web",
                                DiskChain.allOf(checkpoint.backup().orElseThrow()),
                                TestHost.POOL,
                                true))
                        .map(restore -> web.data(
                                bed.succeed(restore).value().orElseThrow().get(0))))
                .containsExactlyElementsOf(points);
        assertThat(bed.first().files())
                .containsExactly("web-vda-restored-2.qcow2", "web-vda-restored-3.qcow2", "web-vda-restored.qcow2");
        assertThat(checksums.get()).isEqualTo(before);
    }

    @OnEachLibvirt
    void aTestRestoreHasNoNetworkAndLeavesNothingAlsoWhenItsProgramEnds(Testbed bed) {
        Restoring web = new Restoring(bed, Restoring.UEFI, DEVICES);
        web.guest.write(1, 5);
        web.backUp();
        web.guest.write(2, 6);
        Backup backup = web.backUp();
        String before = web.checksums();
        UUID uuid = UUID.randomUUID();
        Job<Done> job = new TestRestore(web.host(), web.set(), backup, uuid, TestHost.POOL, Duration.ofDays(9))
                .run(Accepted.NONE);
        bed.awaitThat(
                () -> job.note().is("restore.test.running") || job.outcome().isDone());
        assertThat(job.outcome()).isNotDone();

        String name = TestMachine.name(backup, uuid);
        String running = web.daemon.virsh("dumpxml", "--inactive", name);
        Path variables = Path.of(UefiVariables.fileOf(XmlParser.parseTrusted(running)));
        assertThat(web.daemon.virsh("domstate", name)).isEqualTo("running");
        assertThat(running).doesNotContain("<interface").contains("<tpm");
        assertThat(web.data(Restoring.disk(web.daemon, name).toString())).isEqualTo(web.guest.read());
        web.daemon.virsh(
                "qemu-monitor-command",
                name,
                "--hmp",
                "qemu-io -d /machine/peripheral/virtio-disk0/virtio-backend \"write -P 7 0 1M\"");
        Runnable assertGone = () -> {
            assertThat(bed.first().machines()).containsExactly(web.name);
            assertThat(bed.first().files()).isEmpty();
            assertThat(variables).doesNotExist();
            assertThat(LabTpm.usualFolder(web.daemon, uuid)).doesNotExist();
            assertThat(web.checksums()).isEqualTo(before);
        };
        job.actions().get(0).run().run();
        Operator.assertEnds(bed.await(job.outcome()), Outcome.Kind.SUCCEEDED, "were removed");
        assertGone.run();

        // A program of its own, which is killed while the test runs.
        CompletableFuture<Done> kill = new CompletableFuture<>();
        try (UnattendedHost program = bed.first().anotherProgram(bed, kill)) {
            Job<Done> killed = new TestRestore(
                            program.connected().join(), web.set(), backup, uuid, TestHost.POOL, Duration.ofDays(9))
                    .run(Accepted.NONE);
            bed.awaitThat(() -> killed.note().is("restore.test.running"));
            kill.complete(Done.DONE);
            bed.await(killed.outcome());
        }
        Waits.await().until(() -> web.daemon.virsh("domstate", name).equals("shut off"));
        try (UnattendedHost later = bed.first().anotherProgram(bed, new CompletableFuture<>())) {
            later.connected().join();
            Waits.await().until(() -> {
                bed.scheduler.advance(Duration.ofMinutes(1));
                return bed.first().machines().size() == 1;
            });
        }
        assertGone.run();
    }

    @Test
    @LabTest
    void aGuestBootsWithItsDataIdentityAndTpm(LabHost host) {
        String identity = "cat /sys/class/dmi/id/product_uuid /sys/class/net/eth0/address; head -c 7 /dev/vda; echo; "
                // This reads the public part of the TPM's endorsement key.
                + "exec 3<>/dev/tpm0; printf '\\x80\\x01\\0\\0\\0\\x0e\\0\\0\\x01\\x73\\x81\\x01\\0\\x01' >&3; dd bs=4096 count=1 <&3 2>/dev/null | base64; exec 3>&-";
        try (LabGuest guest = LabGuest.define(host, "booted", DEVICES);
                Operator vm = Operator.of(host, guest.uuid(), host.folder().resolve("booted-backups"))) {
            guest.boot().shell("echo initial | dd of=/dev/vda conv=fsync");
            vm.succeed(vm.backingUp());
            guest.shell("echo changed | dd of=/dev/vda conv=fsync");
            String expected = guest.shell(identity);
            assertThat(expected)
                    .contains(guest.uuid().toString(), MAC, "changed")
                    .hasSizeGreaterThan(400);
            Backup backup = vm.succeed(vm.backingUp()).value().orElseThrow();
            lose(host, "booted");

            vm.succeed(
                    new RestoreMachine(
                            vm.host, StoredBackup.on(vm.host, vm.backups(), backup), RestoreRequest.of("", "")),
                    "old-place",
                    "host-resources");
            assertThat(guest.boot().shell(identity)).isEqualTo(expected);
        } finally {
            host.forgetPool(host.folder().resolve("booted-backups"));
        }
    }

    /** With the manual's own commands. */
    private static void restoreByHand(Restoring web, Map.Entry<Backup, State> point, String variables) {
        String manual = new String(Restoring.bytes(Lab.PROJECT.resolve("docs/restoring.md")), StandardCharsets.UTF_8);
        String commands = manual.substring(manual.indexOf("test ! -e"), manual.lastIndexOf("```"))
                .replace("virsh ", "virsh -c \"$uri\" ");
        Commands.output(web.daemon.asOwner(List.of(
                "env",
                "uri=" + web.daemon.uri(),
                "backup=" + web.folder.resolve(point.getKey().name().toString()),
                "disk=" + web.guest.disk(),
                "variables=" + variables,
                "tpm=" + LabTpm.usualFolder(web.daemon, web.guest.uuid()) + "/tpm2",
                "sh",
                "-c",
                commands)));
        web.guest.virsh("start", "--paused");
        assertThat(state(web, web.daemon, web.name, web.guest.uuid())).isEqualTo(point.getValue());
    }

    private static void lose(LabHost daemon, String machine) {
        Path disk = Restoring.disk(daemon, machine);
        daemon.virsh("destroy", machine);
        daemon.virsh("undefine", machine, "--nvram", "--tpm", "--checkpoints-metadata");
        assertThat(disk.toFile().delete()).isTrue();
    }

    private static void mark(Restoring web, int point) {
        Path variables = Path.of(UefiVariables.fileOf(XmlParser.parseTrusted(web.guest.virsh("dumpxml"))));
        Restoring.patch(variables, variables.toFile().length() - 1, (byte) point);
        // Each new state has seeds of its own.
        Commands.output(web.daemon.asOwner(List.of(
                "sh",
                "-c",
                "swtpm_setup --tpm2 --overwrite --tpmstate \"$0\" && cp \"$0\"/tpm2-00.permall \"$1\"/tpm2/",
                web.guest.folder().toString(),
                LabTpm.usualFolder(web.daemon, web.guest.uuid()).toString())));
    }

    private static State state(Restoring web, LabHost daemon, String machine, UUID uuid) {
        String variables = UefiVariables.fileOf(XmlParser.parseTrusted(daemon.virsh("dumpxml", machine)));
        return new State(
                web.data(daemon, machine),
                Commands.output("sh", "-c", "sha256sum <\"$0\"", variables),
                Commands.output(
                        "sh",
                        "-c",
                        "cd \"$0\"/tpm2 && sha256sum tpm2-00.permall",
                        LabTpm.usualFolder(daemon, uuid).toString()));
    }
}
