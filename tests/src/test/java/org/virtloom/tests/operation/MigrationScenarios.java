package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetControlInfo;
import org.virtloom.connection.calls.DomainGetJobStats;
import org.virtloom.connection.calls.DomainGetState;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrateFinish;
import org.virtloom.connection.calls.MigratePerform;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.operation.migrate.SettleMigration;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOptions;

/** Moving machines between two hosts. */
final class MigrationScenarios {
    /** libvirt ties these to the connections that the migration began on. */
    private static final Class<?>[] PHASES = {
        MigrateBegin.class,
        DomainGetState.class,
        MigratePrepare.class,
        MigratePerform.class,
        DomainGetControlInfo.class,
        DomainGetJobStats.class
    };

    private MigrationScenarios() {}

    static List<Scenario> all() {
        return List.of(
                Scenario.of(
                                "migrate: live, with a copy of its disk",
                                bed -> live(bed.givingUpAfter(Duration.ofDays(1))))
                        .failingAfter(PHASES),
                Scenario.of("migrate: a machine that is shut off", MigrationScenarios::offline)
                        .failingAfter(PHASES),
                Scenario.of("migrate: settling after a lost handover", MigrationScenarios::settle)
                        .repeatingAfterLooking());
    }

    static Migration live(Testbed bed) {
        Domain machine = bed.first().start("web");
        bed.first().ask(new DomainSetAutostart(Refs.to(machine), true));
        return proposed(bed, machine);
    }

    static Migration proposed(Testbed bed, Domain machine) {
        return new Migration(
                bed.first().host(),
                machine,
                bed.second().host(),
                MigrationChoices.proposed(MigrationOptions.UNCHOSEN, MigrationChoices.Copies.MISSING));
    }

    static Migration offline(Testbed bed) {
        bed.givingUpAfter(Duration.ofDays(1))
                .first()
                .ask(new DomainDefine(bed.first().xml("web", ""), 0));
        return proposed(bed, bed.first().machine("web"));
    }

    private static SettleMigration settle(Testbed bed) {
        Duration patience = Duration.ofHours(1);
        Migration migration = live(bed.givingUpAfter(patience));
        bed.cutAt(MigrateFinish.class, true, Duration.ofDays(1));
        assertThat(bed.run(migration, Accepted.ALL).kind()).isEqualTo(Outcome.Kind.UNKNOWN);
        bed.second().mendLink();
        return migration.lookAgain();
    }
}
