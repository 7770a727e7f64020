package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.operation.plan.BackUpAndPrune;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.text.Text;
import org.virtloom.tests.contract.OnEachDriver;

/** What a check says that a backup will delete. */
@Tag("backups")
class PruningForecastTest {
    @OnEachDriver
    void aForecastPrunesABackupWhoseTimeIsAheadOfTheClock(Testbed bed) {
        TestHost host = bed.first();
        BackUpAndPrune nightly = new BackUpAndPrune(
                host.host(),
                host.define("web"),
                new BackupRequest(TestHost.POOL, "nightly", true, Set.of()),
                Optional.of(Retention.ofLast(1)),
                ZoneOffset.UTC);
        Backup first = bed.succeed(nightly).value().orElseThrow();

        List<Text> forecast =
                bed.check(nightly).plan().orElseThrow().words(first.time().minusSeconds(1));

        assertThat(forecast.toString()).contains("Delete the backup");
    }
}
