package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.operation.restore.RestoreMachine;
import org.virtloom.connection.operation.restore.StoredBackup;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.operation.Operator;

/** A backup, a restore and a move of a machine that is shut off, each beside the same work by virsh. */
@LabTest
@Timeout(value = 20, unit = TimeUnit.MINUTES)
class CopiesBenchmark {
    private static final int MEBIBYTES = 512;
    private static final int ROUNDS = 3;

    private final Map<String, List<Double>> seconds = new TreeMap<>();

    @Test
    void againstVirsh() throws IOException {
        try (LabHost east = LabHost.start();
                LabHost west = LabHost.start();
                DiskGuest guest = new DiskGuest(east, "big");
                Operator vm = Operator.of(east, guest);
                UnattendedHost other = Drivers.host(west.uri())) {
            Path data = east.folder().resolve("data");
            TransferBenchmark.writeRandom(data, MEBIBYTES);
            east.qemuImg("convert", "-O", "qcow2", data.toString(), guest.disk().toString());
            Files.delete(data);
            east.virsh(
                    "pool-create-as", "big", "dir", "--target", guest.folder().toString());
            west.virsh(
                    "pool-create-as",
                    "there",
                    "dir",
                    "--target",
                    west.folder().resolve("there").toString(),
                    "--build");
            for (int round = 0; round < ROUNDS; round++) {
                backUpAndRestore(east, guest, vm);
                move(east, west, guest, vm, other.connected().join());
            }
        }
        for (String work : List.of("backup", "restore", "move")) {
            double bare = median(work + " by virsh");
            double theirs = bare + (work.equals("move") ? 0 : median("checksum by virsh"));
            System.out.printf(
                    "%s: Virtloom %.0f MiB/s, virsh %.0f MiB/s, ratio %.2f; virsh without a checksum %.0f MiB/s%n",
                    work, MEBIBYTES / median(work), MEBIBYTES / theirs, theirs / median(work), MEBIBYTES / bare);
        }
    }

    private void backUpAndRestore(LabHost host, DiskGuest guest, Operator vm) {
        guest.virsh("start", "--paused");
        String theirs = vm.path("theirs");
        Path request = host.write(
                "backup.xml",
                "<domainbackup><disks><disk name='vda' type='file'><target file='%s'/><driver type='qcow2'/></disk></disks></domainbackup>"
                        .formatted(theirs));
        time("backup by virsh", () -> {
            guest.virsh("backup-begin", request.toString());
            Waits.await()
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> guest.virsh("domjobinfo").contains("None"));
        });
        // Virtloom records each file's checksum, and verifies it before a restore.
        time(
                "checksum by virsh",
                () -> Commands.output(host.asOwner(List.of(
                        "bash",
                        "-c",
                        "set -o pipefail; virsh -c \"$0\" pool-refresh big && virsh -c \"$0\" vol-download \"$1\" /dev/stdout | openssl sha256",
                        host.uri(),
                        theirs))));
        time(
                "backup",
                () -> vm.succeed(new BackUp(
                        vm.host, vm.domain(), new BackupRequest(guest.folder().toString(), "", true, Set.of()))));
        guest.virsh("destroy");
        Backup backup = vm.backups().backups().get(0);
        StoredBackup stored = StoredBackup.on(vm.host, vm.backups(), backup);
        time("restore by virsh", () -> host.virsh("vol-clone", "--pool", "big", "theirs.qcow2", "restored.qcow2"));
        time(
                "restore",
                () -> Operator.assertEnds(
                        vm.outcome(
                                new RestoreMachine(vm.host, stored, RestoreRequest.of("twin", "")).run(Accepted.ALL)),
                        Outcome.Kind.SUCCEEDED,
                        ""));
        host.virsh("undefine", "twin");
        guest.virsh("checkpoint-delete", backup.checkpoint(), "--metadata");
        for (File file :
                guest.folder().toFile().listFiles(file -> !file.toPath().equals(guest.disk()))) {
            assertThat(file.delete()).isTrue();
        }
        host.virsh("pool-refresh", "big");
    }

    // Virtloom reads each copy back, and so does virsh here.
    private void move(LabHost east, LabHost west, DiskGuest guest, Operator vm, Host there) {
        String carried = east.folder().resolve("carried").toString();
        String back = west.folder().resolve("back").toString();
        time("move by virsh", () -> {
            east.virsh("vol-download", guest.disk().toString(), carried, "--sparse");
            west.virsh("vol-create-as", "there", "theirs", "0");
            west.virsh("vol-upload", "--pool", "there", "theirs", carried, "--sparse");
            west.virsh("vol-download", "--pool", "there", "theirs", back, "--sparse");
            Commands.output("cmp", carried, back);
        });
        Commands.output("rm", carried, back);
        west.virsh("vol-delete", "--pool", "there", "theirs");
        String definition = guest.virsh("dumpxml");
        MigrationChoices choices = MigrationChoices.proposed(MigrationOptions.UNCHOSEN, MigrationChoices.Copies.ALL);
        time(
                "move",
                () -> Operator.assertEnds(
                        vm.outcome(new Migration(vm.host, vm.domain(), there, choices).run(Accepted.ALL)),
                        Outcome.Kind.SUCCEEDED,
                        ""));
        Commands.output("rm", west.virsh("domblklist", "big").strip().split("\\s+", 2)[1]);
        west.virsh("undefine", "big");
        east.define(definition);
    }

    private void time(String work, Runnable doing) {
        Commands.output("sync");
        seconds.computeIfAbsent(work, unused -> new ArrayList<>()).add(TransferBenchmark.seconds(doing));
    }

    private double median(String work) {
        return seconds.get(work).stream().sorted().toList().get(ROUNDS / 2);
    }
}
