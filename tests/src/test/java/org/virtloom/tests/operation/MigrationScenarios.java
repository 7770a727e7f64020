package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetControlInfo;
import org.virtloom.connection.calls.DomainGetJobStats;
import org.virtloom.connection.calls.DomainGetState;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrateFinish;
import org.virtloom.connection.calls.MigratePerform;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.operation.migrate.DeleteOldCopy;
import org.virtloom.connection.operation.migrate.ForgetHome;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.operation.migrate.MigrationResult;
import org.virtloom.connection.operation.migrate.MoveDisks;
import org.virtloom.connection.operation.migrate.SettleMigration;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOption;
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

    private static final Class<?>[] STREAMS = {VolumeUpload.class, VolumeDownload.class};

    private MigrationScenarios() {}

    static List<Scenario> all() {
        return List.of(
                Scenario.of(
                                "migrate: live, with a copy of its disk",
                                bed -> live(bed.givingUpAfter(Duration.ofDays(1))))
                        .failingAfter(PHASES),
                Scenario.of("migrate: shut off, with its disk and a snapshot", MigrationScenarios::offline)
                        .failingAfter(STREAMS)
                        .cutFrom(DomainDefine.class)
                        .checking(MigrationScenarios::assertOnOneHostWithItsSnapshot),
                Scenario.of("migrate: live, with a snapshot on shared storage", MigrationScenarios::withSnapshot)
                        .failingAfter(PHASES)
                        .cutFrom(DomainDefine.class)
                        .checking(MigrationScenarios::assertOnOneHostWithItsSnapshot),
                Scenario.of("migrate: shut down, move, start", MigrationScenarios::restarting)
                        .failingAfter(STREAMS)
                        .cutFrom(VolumeUpload.class),
                Scenario.of("migrate: a disk to another pool", MigrationScenarios::toPool)
                        .failingAfter(STREAMS)
                        .cutFrom(VolumeUpload.class),
                Scenario.of("migrate: deleting the old copy", MigrationScenarios::deletingOldCopy)
                        .cutFrom(VolumeDelete.class),
                Scenario.of("migrate: staying after maintenance", MigrationScenarios::staying),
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

    static Migration copyingAll(Testbed bed, Domain machine, MigrationOptions options) {
        return new Migration(
                bed.first().host(),
                machine,
                bed.second().host(),
                MigrationChoices.proposed(options, MigrationChoices.Copies.ALL));
    }

    private static Migration offline(Testbed bed) {
        Domain machine = bed.givingUpAfter(Duration.ofDays(1)).first().define("web");
        takeSnapshot(bed, machine);
        return proposed(bed, machine);
    }

    private static Migration withSnapshot(Testbed bed) {
        Domain machine = bed.givingUpAfter(Duration.ofDays(1)).first().start("web");
        bed.second().image("web.qcow2");
        takeSnapshot(bed, machine);
        return proposed(bed, machine);
    }

    private static Migration restarting(Testbed bed) {
        Domain machine = bed.givingUpAfter(Duration.ofDays(1)).first().start("web");
        return copyingAll(bed, machine, MigrationOptions.UNCHOSEN.with(MigrationOptions.Mode.RESTART));
    }

    private static MoveDisks toPool(Testbed bed) {
        bed.simulating(
                "<pool type='dir'><name>fast</name><capacity unit='GiB'>9</capacity><target><path>/fast</path></target></pool>");
        Domain machine = bed.first().define("web");
        takeSnapshot(bed, machine);
        return new MoveDisks(bed.first().host(), machine, Set.of("vda"), "fast", false);
    }

    private static DeleteOldCopy deletingOldCopy(Testbed bed) {
        Domain machine = bed.first().define("web");
        MigrationResult moved = bed.succeed(proposed(bed, machine)).value().orElseThrow();
        return new DeleteOldCopy(bed.first().host(), machine, moved.oldCopy());
    }

    private static ForgetHome staying(Testbed bed) {
        bed.succeed(copyingAll(
                bed, bed.first().define("web"), MigrationOptions.UNCHOSEN.with(MigrationOption.REMEMBER_HOME)));
        return new ForgetHome(bed.second().host(), bed.second().machine("web"));
    }

    private static void takeSnapshot(Testbed bed, Domain machine) {
        bed.await(bed.first()
                .driver
                .call(new SnapshotCreate(Refs.to(machine), "<domainsnapshot><name>monday</name></domainsnapshot>", 0)));
    }

    /** An outcome that leaves a second definition behind has to say so. */
    private static void assertOnOneHostWithItsSnapshot(Testbed bed, Outcome<?> outcome) {
        List<TestHost> having = bed.hosts().stream()
                .filter(host -> host.machines().contains("web"))
                .toList();
        assertThat(having)
                .as("the hosts that have the machine")
                .hasSizeBetween(1, outcome.is(Outcome.Kind.PARTLY_DONE) ? 2 : 1);
        assertThat(having)
                .filteredOn(host -> host.machine("web").state().isActive())
                .hasSizeLessThan(2);
        assertThat(having)
                .anyMatch(host -> !host.ask(new ListSnapshots(Refs.to(host.machine("web"))))
                        .isEmpty());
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
