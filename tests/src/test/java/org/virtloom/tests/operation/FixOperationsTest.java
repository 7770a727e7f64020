package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.operation.fix.FixOperations;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.model.check.Fix;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.tests.contract.OnEachDriver;

/** The fixes that take more than one call. */
@Tag("lifecycle")
class FixOperationsTest {
    static void make(Testbed bed, Domain machine, Fix fix) {
        bed.await(new FixOperations(bed.first().host(), machine)
                        .of((Fix.Change) fix.kind(), fix)
                        .read(bed.first().driver))
                .forEach(operation -> Operator.assertEnds(bed.run(operation), Outcome.Kind.SUCCEEDED, ""));
    }

    @Test
    @ExtendWith(Testbeds.class)
    void aSafeCacheModeReachesTheRunningMachine(Testbed bed) {
        Domain web = bed.first().start("web");
        make(bed, web, Fix.Change.SAFE_CACHE.of("vda"));
        assertThat(bed.first().ask(new DomainGetXml(Refs.to(web), 0)))
                .containsPattern("cache=.none")
                .containsPattern("<domain [^>]*id=");
    }

    @Test
    @ExtendWith(Testbeds.class)
    void startingAndShuttingDownUsesUpASavedState(Testbed bed) {
        Domain web = bed.first().start("web");
        bed.succeed(new ChangePower(bed.first().host(), web, LifecycleAction.SAVE));
        make(bed, web, Fix.Change.START_AND_SHUT_DOWN.of());
        assertThat(bed.first().machine("web"))
                .matches(now -> !now.managedSave() && !now.state().isActive());
    }

    @OnEachDriver
    void allSnapshotsAndCheckpointsGo(Testbed bed) {
        Domain web = bed.first().start("web");
        Operator operator = Operator.of(bed, web).take(SnapshotKind.INTERNAL, "a", "b");
        make(bed, web, Fix.Change.FORGET_SNAPSHOTS.of());
        assertThat(operator.tree()).isEmpty();

        operator.succeed(operator.backingUp());
        operator.ask(
                new CheckpointCreate(operator.ref(), "<domaincheckpoint><name>later</name></domaincheckpoint>", 0));
        make(bed, web, Fix.Change.DELETE_CHECKPOINTS.of());
        assertThat(operator.checkpoints()).isEmpty();
    }
}
