package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationStage;
import org.virtloom.tests.contract.OnEachDriver;

/** The rules of a migration, without a window. */
@Tag("migration")
class MigrateTest {
    @OnEachDriver
    void aMachineThatWouldLackItsDiskIsNotReportedAsMoved(Testbed bed) {
        bed.second();
        Domain machine = bed.first().define("web");
        bed.first()
                .ask(new VolumeDelete(
                        bed.first().ask(new VolumeLookupByPath(bed.first().path("web.qcow2")))));
        Migration move = new Migration(
                bed.first().host(),
                machine,
                bed.second().host(),
                MigrationChoices.proposed(MigrationOptions.UNCHOSEN, MigrationChoices.Copies.NONE));

        assertThat(bed.run(move).kind()).isEqualTo(Outcome.Kind.BLOCKED);
        Outcome<?> accepted = bed.run(move, Accepted.ALL);

        assertThat(accepted.kind()).isEqualTo(Outcome.Kind.PARTLY_DONE);
        assertThat(accepted.text().toString())
                .contains("cannot start there", "web.qcow2")
                .doesNotContain("is now on");
    }

    @OnEachDriver
    void aMachineThatIsStartedWhileItsFilesAreCopiedStays(Testbed bed) {
        Domain machine = bed.first().define("web");
        Migration move = MigrationScenarios.copyingAll(bed, machine, MigrationOptions.UNCHOSEN);
        move.listen(new Migration.Listener() {
            @Override
            public void entered(MigrationStage stage) {
                if (stage == MigrationStage.SWITCHING) {
                    bed.first().ask(new DomainStart(Refs.to(machine)));
                }
            }

            @Override
            public void read(DomainJob figures, double bytesPerSecond, boolean stuck) {}
        });

        Outcome<?> outcome = bed.run(move, Accepted.ALL);

        assertThat(outcome.text().toString()).contains("web was started or changed");
        assertThat(bed.first().machine("web").persistent()).isTrue();
        assertThat(bed.second().machines()).isEmpty();
        assertThat(bed.second().files()).isEmpty();
        assertThat(bed.first().files()).containsExactly("web.qcow2");
    }
}
