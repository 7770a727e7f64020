package org.virtloom.connection.operation.backup;

import java.security.MessageDigest;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.media.VolumeBytes;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.Transfer;
import org.virtloom.connection.operation.transfer.Upload;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.ManifestXml;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.Transport;

/** Writes and deletes the files of backups in a pool. libvirt lets only their owner read new volumes. */
record BackupFiles(Steps steps, Host host, Pool pool) {
    /** Up to this length, a file is downloaded to compute its checksum even over a network. */
    private static final long SMALL = 64 << 20;

    /** Writes the first file of a backup. If Virtloom is killed, it shows that the other files are ours. */
    void markBegun(Backup backup) {
        write(backup.name().file(BackupName.PENDING), ManifestXml.write(backup));
    }

    void write(String file, byte[] content) {
        new Upload(steps).of(content, pool.name(), file);
    }

    /** An empty image for a disk's copy. */
    void create(BackupPlan plan, Backup.Disk disk) {
        PoolRef ref = steps.call(new PoolLookup(pool.name()));
        String file = disk.file().name();
        steps.make(
                pool.name() + "/" + file,
                () -> steps.driver().call(new VolumeCreate(ref, plan.volumeXml(disk))),
                made -> delete(file));
    }

    /**
     * Writes the manifest of a backup whose files are complete. If that fails they stay, and the next backup tries
     * again.
     */
    Backup finish(Backup backup, Text sofar) {
        steps.job().setNote(Text.of("backups.settling"));
        String pending = backup.name().file(BackupName.PENDING);
        String manifest = backup.name().file(BackupName.MANIFEST);
        if (!sofar.isEmpty()) {
            steps.keepAlso(sofar);
        }
        AtomicBoolean skipped = new AtomicBoolean();
        steps.job()
                .setActions(List.of(
                        Job.Action.of("skip-checksums", Text.of("backups.skipChecksums"), () -> skipped.set(true))));
        Backup measured = backup.withFiles(file -> measure(file, skipped));
        steps.job().setActions(List.of());
        delete(manifest);
        write(manifest, ManifestXml.write(measured));
        steps.keepAlso(Text.of("backups.end.wrote", manifest));
        delete(pending);
        return measured;
    }

    /**
     * Deletes the manifest first and the pending marker last, so that what remains after a failure never looks like a
     * backup.
     */
    void deleteAll(BackupName name, Set<String> files) {
        files.stream()
                .filter(name::owns)
                .sorted(Comparator.comparing((String file) -> !file.endsWith(BackupName.MANIFEST))
                        .thenComparing(file -> file.endsWith(BackupName.PENDING))
                        .thenComparing(Comparator.naturalOrder()))
                .forEach(file -> {
                    delete(file);
                    steps.keepAlso(Text.of("backups.deletedFile", file));
                });
    }

    /** A file that is already gone is not an error. */
    void delete(String file) {
        Futures.orElse(
                        new Volumes(steps.driver())
                                .lookUp(pool.name(), file)
                                .thenCompose(ref -> steps.driver().call(new VolumeDelete(ref))),
                        refusal -> refusal.is(ErrorCode.NO_STORAGE_VOL),
                        Done.DONE)
                .join();
    }

    static Backup.File describe(String name, byte[] content) {
        return new Backup.File(
                name,
                content.length,
                HexFormat.of().formatHex(Checksum.digest("SHA-256").digest(content)));
    }

    private Backup.File measure(Backup.File file, AtomicBoolean skipped) {
        if (!file.sha256().isEmpty()) {
            return file;
        }
        VolumeBytes bytes = new VolumeBytes(
                steps.driver(),
                new Volumes(steps.driver()).describe(pool.name(), file.name()).join());
        boolean near =
                host.uri().transport() == Transport.UNIX && host.uri().driver().equals("qemu");
        Backup.File unread = new Backup.File(file.name(), bytes.length(), "");
        if (!near && bytes.length() > SMALL) {
            return unread;
        }
        MessageDigest digest = Checksum.digest("SHA-256");
        Transfer transfer = new Transfer(steps);
        try {
            bytes.digest(bytes.length(), digest, done -> {
                transfer.report(done, bytes.length());
                if (skipped.get()) {
                    throw new CancellationException();
                }
            });
            return new Backup.File(file.name(), bytes.length(), HexFormat.of().formatHex(digest.digest()));
        } catch (CancellationException enough) {
            return unread;
        }
    }
}
