package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.tests.contract.OnEachDriver;

/** The rules of a migration, without a window. */
@Tag("migration")
class MigrateTest {
    @OnEachDriver
    void anOfflineMoveWhosePreparationWasNotAnsweredLeavesNothingAndCanBeTriedAgain(Testbed bed) {
        Migration move = MigrationScenarios.offline(bed);
        bed.cutAt(MigratePrepare.class, true, Duration.ofSeconds(6));
        assertThat(bed.run(move, Accepted.ALL).kind()).isEqualTo(Outcome.Kind.FAILED);
        assertThat(bed.first().machines()).containsExactly("web");
        assertThat(bed.second().machines()).isEmpty();

        bed.succeed(MigrationScenarios.proposed(bed, bed.first().machine("web")));
        assertThat(bed.first().machines()).isEmpty();
        assertThat(bed.second().machine("web").persistent()).isTrue();
    }
}
