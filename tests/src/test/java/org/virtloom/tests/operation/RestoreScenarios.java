package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.operation.restore.CopyBackup;
import org.virtloom.connection.operation.restore.LocalBackups;
import org.virtloom.connection.operation.restore.RestoreDisks;
import org.virtloom.connection.operation.restore.RestoreMachine;
import org.virtloom.connection.operation.restore.StoredBackup;
import org.virtloom.connection.operation.restore.TestRestore;
import org.virtloom.connection.operation.restore.VerifyBackups;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.restore.RestoreRequest;

/** Restoring, verifying, testing and copying backups. */
final class RestoreScenarios {
    private RestoreScenarios() {}

    static List<Scenario> all() {
        return Stream.of(
                        Scenario.of("restore: in place of the machine", bed -> {
                            StoredBackup stored = backedUp(bed);
                            bed.first()
                                    .ask(new DomainDestroy(Refs.to(bed.first().machine("web"))));
                            return new RestoreMachine(bed.first().host(), stored, RestoreRequest.of("", ""));
                        }),
                        Scenario.of("restore: a disk on another host", bed -> {
                            StoredBackup stored = backedUp(bed);
                            return new RestoreDisks(
                                    bed.second().host(), stored.holder(), "web", stored.chains(), "", false);
                        }),
                        Scenario.of("restore: verify", bed -> {
                            StoredBackup stored = backedUp(bed);
                            return new VerifyBackups(bed.first().host(), stored.set(), List.of(stored.backup()));
                        }),
                        Scenario.of("restore: test", bed -> {
                                    StoredBackup stored = backedUp(bed);
                                    return new TestRestore(
                                            bed.first().host(),
                                            stored.set(),
                                            stored.backup(),
                                            UUID.fromString("0a0b0c0d-0000-4000-8000-000000000000"),
                                            "",
                                            Duration.ZERO);
                                })
                                .repeatingAfterLooking(),
                        Scenario.of("restore: copy to this computer", bed -> {
                                    StoredBackup stored = backedUp(bed);
                                    return new CopyBackup(
                                            bed.first().host(),
                                            stored.set(),
                                            stored.backup(),
                                            Optional.empty(),
                                            bed.home.toString());
                                })
                                .checking((bed, outcome) -> assertThat(
                                                LocalBackups.read(bed.home).backups())
                                        .hasSize(outcome.isSuccess() ? 1 : 0)))
                .map(scenario -> scenario.failingAfter(VolumeUpload.class, VolumeDownload.class))
                .toList();
    }

    private static StoredBackup backedUp(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web"));
        Backup backup = web.succeed(web.backingUp()).value().orElseThrow();
        return StoredBackup.on(web.host, web.backups(), backup);
    }
}
