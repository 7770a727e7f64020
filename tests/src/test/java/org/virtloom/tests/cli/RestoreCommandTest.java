package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.operation.Operator;

/** {@code backups} and {@code restore} on a real daemon, from a home that has never seen the machine. */
@LabTest
@Tag("cli")
@Tag("backups")
class RestoreCommandTest {
    @TempDir
    Path home;

    @Test
    void aLostMachineIsListedVerifiedAndRestored(LabHost host) throws IOException {
        Path folder = host.folder().resolve("cli-backups");
        try (DiskGuest guest = new DiskGuest(host, "lost")) {
            List<Backup> made = new ArrayList<>();
            try (Operator vm = Operator.of(host, guest.uuid(), folder)) {
                guest.virsh("start", "--paused");
                for (int value : List.of(1, 2)) {
                    guest.write(0, value);
                    made.add(vm.succeed(vm.backingUp()).value().orElseThrow());
                }
            }
            guest.close();
            Files.delete(guest.disk());
            Function<String, Commands.Result> run = words -> Cli.run(
                    home,
                    Stream.concat(Stream.of(words.split(" ")), Stream.of("-c", host.uri(), "--from", folder.toString()))
                            .toArray(String[]::new));

            assertThat(run.apply("backups --verify").out().lines())
                    .containsExactlyElementsOf(made.stream()
                            .map(backup -> String.join(
                                    "\t",
                                    "lost",
                                    guest.uuid().toString(),
                                    backup.name().id(),
                                    backup.isFull() ? "full" : "incremental",
                                    "" + backup.bytes(),
                                    "verified"))
                            .toList());
            assertThat(run.apply("restore other").err()).contains("no backup of a machine named other");
            assertThat(run.apply("restore lost --at 1").err())
                    .contains(made.get(0).name().id());
            assertThat(run.apply("restore lost --pool nowhere").err()).contains("no active pool named nowhere");
            assertThat(run.apply("restore lost --check").out()).contains("Disk vda: " + guest.disk(), "old-place");
            assertThat(run.apply("restore lost").status()).isEqualTo(3);
            assertThat(run.apply("restore " + guest.uuid() + " --accept old-place --at "
                                    + made.get(0).name().id())
                            .status())
                    .isZero();
            assertThat(guest.read().get(0)).isEqualTo(1);

            UUID twin = UUID.fromString(Cli.byName(run.apply("restore lost --as found --accept all --json"))
                    .get("found")
                    .get("uuid")
                    .getAsString());
            assertThat(host.virsh("domuuid", "found")).isEqualTo(twin.toString());
            host.discard(twin);
            assertThat(guest.read(guest.folder().resolve("found.qcow2").toString())
                            .get(0))
                    .isEqualTo(2);

            Path full = folder.resolve(made.get(0).disks().get(0).file().name());
            Files.delete(full);
            Commands.Result damaged = run.apply("backups --verify --json");
            assertThat(damaged.status()).isEqualTo(1);
            assertThat(damaged.err()).contains(full + " is missing");
            assertThat(Cli.byName(damaged).get("lost").get("state").getAsString())
                    .isEqualTo("damaged");
            Files.writeString(folder.resolve(made.get(1).name().file(BackupName.MANIFEST)), "<cut");
            assertThat(run.apply("restore lost").err())
                    .contains(made.get(1).name().file(BackupName.MANIFEST), "--at");
        } finally {
            host.forgetPool(folder);
        }
    }
}
