package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.restore.RestoreMachine;
import org.virtloom.connection.operation.restore.StoredBackup;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;

/** A guest with backups in a folder of their own, on a testbed's first daemon. */
final class Restoring {
    static final String UEFI =
            "<loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader><nvram template='/usr/share/OVMF/OVMF_VARS_4M.fd'/>";

    final LabHost daemon;
    final DiskGuest guest;
    final String name = "web-" + UUID.randomUUID().toString().substring(0, 4);
    final Path folder;
    private final Testbed bed;

    /** The guest is paused, so that only the test changes its disk, variables and TPM. */
    Restoring(Testbed bed, String os, String devices) {
        this.bed = bed;
        daemon = bed.first().daemon().orElseThrow();
        guest = new DiskGuest(daemon, name, os, devices);
        folder = daemon.folder().resolve("backups of " + name);
        guest.virsh("start", "--paused");
    }

    Host host() {
        return bed.first().host();
    }

    Backup backUp() {
        return bed.succeed(new BackUp(host(), bed.first().machine(name), BackupRequest.to(folder.toString())))
                .value()
                .orElseThrow();
    }

    BackupSet set() {
        return new BackupFolders(bed.first().driver)
                .read(folder.toString(), Optional.empty())
                .join();
    }

    StoredBackup stored(Backup backup) {
        return StoredBackup.on(host(), set(), backup);
    }

    RestoreMachine restoring(Backup backup, String newName) {
        return new RestoreMachine(host(), stored(backup), RestoreRequest.of(newName, TestHost.POOL));
    }

    Path diskFile(Backup backup) {
        return folder.resolve(backup.disks().get(0).file().name());
    }

    /** The checksums of all backup files. */
    String checksums() {
        return Commands.output("sh", "-c", "cd \"$0\" && sha256sum *", folder.toString());
    }

    static XmlElement definition(LabHost daemon, String machine) {
        return XmlParser.parseTrusted(daemon.virsh("dumpxml", "--inactive", machine));
    }

    static Path disk(LabHost daemon, String machine) {
        return Path.of(new XmlPath("devices/disk/source/@file").get(definition(daemon, machine)));
    }

    /** What a machine's disk holds, which must be a single valid image. */
    List<Integer> data(LabHost on, String machine) {
        String disk = disk(on, machine).toString();
        assertThat(Commands.output("qemu-img", "info", "-U", disk)).doesNotContain("backing file");
        return data(disk);
    }

    List<Integer> data(String image) {
        Path flat = daemon.folder().resolve(UUID.randomUUID() + ".raw");
        Commands.output("qemu-img", "convert", "-U", "-O", "raw", image, flat.toString());
        byte[] bytes = bytes(flat);
        return IntStream.range(0, DiskGuest.BLOCKS)
                .mapToObj(block -> Byte.toUnsignedInt(bytes[block * (bytes.length / DiskGuest.BLOCKS)]))
                .toList();
    }

    static byte[] bytes(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Changes a file in place, which keeps its owner. */
    static void patch(Path file, long offset, byte... bytes) {
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE)) {
            out.write(ByteBuffer.wrap(bytes), offset);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
