package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.restore.CopyBackup;
import org.virtloom.connection.operation.restore.LocalBackups;
import org.virtloom.connection.operation.restore.RestoreMachine;
import org.virtloom.connection.operation.restore.StoredBackup;
import org.virtloom.connection.operation.restore.VerifyBackups;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTpm;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Damaged and forged backups, and copies that are cut short. */
@Tag("backups")
class BackupSafetyTest {
    @TempDir
    Path local;

    @OnEachLibvirt
    void aDamagedOrMissingFileIsNamedBeforeAnythingIsMade(Testbed bed) throws IOException {
        Restoring web = new Restoring(bed, "", "");
        web.guest.write(1, 1);
        Backup first = web.backUp();
        web.guest.write(2, 2);
        Backup second = web.backUp();
        Path full = web.diskFile(first);
        Path increment = web.diskFile(second);
        Path definition = web.folder.resolve(second.attachments().get(0).file().name());
        byte[] whole = Restoring.bytes(full);
        BiConsumer<Path, String> assertNamed = (file, words) -> {
            for (Operation<?, ?> operation :
                    List.of(web.restoring(second, "twin"), new VerifyBackups(web.host(), web.set(), List.of(second)))) {
                Outcome<?> outcome = bed.run(operation, Accepted.ALL);
                assertThat(outcome.kind()).isIn(Outcome.Kind.BLOCKED, Outcome.Kind.FAILED);
                assertThat(outcome.text().toString())
                        .contains(file.getFileName().toString(), words);
            }
            assertThat(bed.first().files()).isEmpty();
            assertThat(bed.first().machines()).containsExactly(web.name);
        };
        Operator.assertEnds(
                bed.run(new VerifyBackups(web.host(), web.set(), List.of(first, second))),
                Outcome.Kind.SUCCEEDED,
                "intact");

        Restoring.patch(full, whole.length - 1, (byte) 7);
        assertNamed.accept(full, "checksum");
        Files.write(full, Arrays.copyOf(whole, whole.length - 512));
        assertNamed.accept(full, "should have");
        Files.write(full, whole);
        Restoring.patch(full, 79, (byte) 4);
        assertNamed.accept(full, "another file for its data");
        Files.write(full, whole);
        for (Path file :
                List.of(full, definition, web.folder.resolve(first.name().file(BackupName.MANIFEST)))) {
            Path aside = Files.move(file, web.folder.resolve("aside"));
            assertNamed.accept(file, "missing");
            Files.move(aside, file);
        }
        Commands.output(
                "qemu-img",
                "rebase",
                "-u",
                "-F",
                "qcow2",
                "-b",
                web.guest.disk().toString(),
                increment.toString());
        assertNamed.accept(increment, "names " + web.guest.disk());
    }

    @OnEachLibvirt
    void aForgedBackupReachesNothingOutsideWithoutConsent(Testbed bed) throws IOException {
        Restoring web = new Restoring(bed, Restoring.UEFI, LabTpm.device(""));
        Backup honest = web.backUp();
        web.guest.close();
        Path victim = web.daemon.write("victim-" + web.name, "precious");
        Path definition = web.folder.resolve(
                honest.attachments(Backup.Role.DEFINITION).get(0).file().name());
        Files.writeString(
                definition,
                Files.readString(definition)
                        .replaceFirst(">[^<]*</nvram>", ">" + victim + "</nvram>")
                        .replaceFirst("<emulator>[^<]*", "<emulator>" + victim)
                        .replaceFirst("machine=.pc-i440fx-[\\d.]+.", "machine='pc-i440fx-99.0'")
                        .replace(
                                "</devices>",
                                "<serial type='file'><source path='" + victim + "'/></serial>"
                                        + "<disk type='file' device='cdrom'><source file='" + web.folder
                                        + "/gone.iso'/><target dev='hdc'/></disk></devices>"));
        Backup.File changed = new Backup.File(definition.getFileName().toString(), Files.size(definition), "");
        Backup.Disk disk = honest.disks().get(0);
        Function<String, RestoreMachine> forged = tpmName -> new RestoreMachine(
                web.host(),
                web.stored(new Backup(
                        honest.name(),
                        honest.machine(),
                        honest.machineName(),
                        "",
                        "",
                        honest.consistency(),
                        "",
                        List.of(new Backup.Disk(
                                "vda", victim.toString(), "qcow2", disk.capacity(), disk.file(), "", "")),
                        honest.attachments().stream()
                                .map(each -> new Backup.Attachment(
                                        each.role(),
                                        each.role() == Backup.Role.TPM_STATE
                                                ? victim + "/" + tpmName + HostPaths.fileName(each.source())
                                                : victim.toString(),
                                        each.role() == Backup.Role.DEFINITION ? changed : each.file()))
                                .toList())),
                RestoreRequest.of("", ""));

        Operator.assertEnds(bed.run(forged.apply("../ "), Accepted.ALL), Outcome.Kind.BLOCKED, "cannot be used");
        assertThat(bed.run(forged.apply("")).findings())
                .extracting(Finding::id)
                .containsExactlyInAnyOrder(
                        "old-place", "host-resources", "machine-type-missing", "medium-missing", "other-emulator");
        bed.succeed(forged.apply(""));
        web.guest.virsh("start", "--paused");
        assertThat(victim).hasContent("precious");
        assertThat(web.guest.virsh("dumpxml")).doesNotContain(victim + "<", victim + "'");
    }

    @OnEachLibvirt
    void aCopyGoesOnWhereItStoppedAndRestoresByItself(Testbed bed) throws IOException {
        Restoring web = new Restoring(bed, "", "");
        web.guest.write(1, 1);
        Backup first = web.backUp();
        web.guest.write(2, 2);
        Backup second = web.backUp();
        LabHost other = bed.second().daemon().orElseThrow();
        Path here = local.resolve("copies");
        Path there = other.folder().resolve("copies of " + web.name);
        CopyBackup toComputer = new CopyBackup(web.host(), web.set(), second, Optional.empty(), here.toString());
        CopyBackup toHost = new CopyBackup(
                web.host(), web.set(), second, Optional.of(bed.second().host()), there.toString());
        String full = first.disks().get(0).file().name();
        String increment = second.disks().get(0).file().name();

        bed.cutAt(VolumeUpload.class, false, Duration.ZERO);
        Operator.assertEnds(bed.run(toHost), Outcome.Kind.PARTLY_DONE, "the next copy will continue");
        Restoring.patch(there.resolve(full), 0, Arrays.copyOf(Restoring.bytes(web.diskFile(first)), 100_000));
        bed.cutAt(DomainDestroy.class, false, Duration.ZERO);
        bed.succeed(toHost);
        assertThat(bed.calls())
                .filteredOn(VolumeUpload.class::isInstance)
                .first()
                .extracting(call -> ((VolumeUpload) call).offset())
                .isEqualTo(100_000L);

        bed.succeed(toComputer);
        Files.delete(here.resolve(second.name().file(BackupName.MANIFEST)));
        Files.write(
                Files.move(here.resolve(increment), here.resolve(increment + ".part")),
                "spoilt by a crash".getBytes(UTF_8));
        Operator.assertEnds(bed.run(toComputer), Outcome.Kind.SUCCEEDED, "Copied 1 backup");
        Operator.assertEnds(bed.run(toComputer), Outcome.Kind.SUCCEEDED, "already");
        for (Path copy : List.of(here, there)) {
            assertThat(Commands.output("sh", "-c", "cd \"$0\" && sha256sum *", copy.toString()))
                    .isEqualTo(web.checksums());
            assertThat(Commands.output("find", copy.toString(), "-type", "f", "-perm", "/077"))
                    .isEmpty();
        }

        Commands.output("rm", "-r", web.folder.toString());
        Host host = bed.second().host();
        other.forgetPool(there);
        Map.of(
                        "from-computer",
                        new StoredBackup(Optional.empty(), LocalBackups.read(here), second),
                        "from-host",
                        StoredBackup.on(
                                host,
                                new BackupFolders(bed.second().driver)
                                        .read(there.toString(), Optional.empty())
                                        .join(),
                                second))
                .forEach((name, stored) -> {
                    bed.succeed(new RestoreMachine(host, stored, RestoreRequest.of(name, TestHost.POOL)));
                    assertThat(web.data(other, name)).isEqualTo(web.guest.read());
                });
        assertThat(bed.second().files()).containsExactly("from-computer.qcow2", "from-host.qcow2");
        assertThat(other.virsh("pool-list", "--name")).isEqualTo(TestHost.POOL);
    }
}
