package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.snapshot.DescribeSnapshot;
import org.virtloom.connection.operation.snapshot.RevertToSnapshot;
import org.virtloom.connection.operation.snapshot.RotateSnapshots;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.DiskGuest;

/** The rules of taking, reverting to and deleting snapshots. */
@Tag("snapshots")
class SnapshotOperationsTest {
    private static final SnapshotKind INTERNAL = SnapshotKind.INTERNAL;
    private static final SnapshotKind EXTERNAL = SnapshotKind.DISK_ONLY;

    @OnEachDriver
    void aNewSnapshotReplacesNothing(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(EXTERNAL, "one");
        String precious = bed.first().image("precious.memory");
        bed.first().ask(new DomainDefine(bed.first().xml("other", TestHost.disk(web.path("awaited"), "vda")), 0));

        web.assertBlocked(web.taking("precious", SnapshotKind.WITH_MEMORY), precious + " already exists");
        web.assertBlocked(web.taking("awaited", EXTERNAL), "other");
        web.assertBlocked(web.taking("web", EXTERNAL), "belongs to the snapshot one");
        web.assertBlocked(web.taking("one", INTERNAL), "has a snapshot of that name");
        web.assertBlocked(web.taking("7", INTERNAL), "Add a letter");
        assertThat(web.tree()).containsExactly(">one*");
        assertThat(bed.first().files()).containsExactly("one.qcow2", "precious.memory", "web.qcow2");
    }

    @OnEachDriver
    void aNewDescriptionLeavesTheCurrentSnapshotCurrentAndNeverReplacesAnUnseenOne(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().define("web")).take(EXTERNAL, "one");
        Snapshot seen = web.named("one");

        web.succeed(new DescribeSnapshot(web.host, web.domain(), seen, "<new>"));
        web.assertBlocked(
                new DescribeSnapshot(web.host, web.domain(), seen, "late"), "changed the snapshots in the meantime");
        assertThat(web.advice().tree().current()).map(Snapshot::description).contains("<new>");
    }

    @OnEachDriver
    void overlaysNeitherComeNorGoUnderASavedState(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().define("web")).take(EXTERNAL, "older", "newer");
        assertThat(web.findings(web.deleting("older", false)))
                .contains(web.advice().revertsExternal() ? "No other machine" : "Start the machine and try again");
        List<Operation<?, ?>> early =
                List.of(web.taking("late", EXTERNAL), web.deleting("older", true), web.deleting("newer", false));

        web.ask(new DomainStart(web.ref()));
        web.ask(new DomainManagedSave(web.ref()));
        early.forEach(operation -> web.assertBlocked(operation, "saved state refers to its current images"));
        assertThat(web.tree()).containsExactly(">older", "older>newer*");
    }

    @OnEachDriver
    void aRevertTakesTheSavedStateWithItAndOnlyWithConsent(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().define("web")).take(INTERNAL, "cold");
        web.ask(new DomainStart(web.ref()));
        RevertToSnapshot beforeTheSave = web.reverting("cold", "");
        Accepted seen = Accepted.shown(bed.check(beforeTheSave).findings());
        web.ask(new DomainManagedSave(web.ref()));

        Operator.assertEnds(bed.run(beforeTheSave, seen), Outcome.Kind.BLOCKED, "has a saved state");
        web.succeed(web.reverting("cold", "kept"), "discards-save");
        assertThat(web.tree()).containsExactly(">cold*", "cold>kept");
        assertThat(web.domain().managedSave()).isFalse();
    }

    @OnEachDriver
    void aRevertUnderLaterOverlaysNeedsConsent(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().define("web"))
                .take(INTERNAL, "inside")
                .take(EXTERNAL, "above");
        RevertToSnapshot revert = web.reverting("inside", "");
        assertThat(web.findings(revert)).contains("No other machine", "lost permanently", "broken permanently: above");
        Operator.assertEnds(web.run(revert), Outcome.Kind.BLOCKED, "permanently");
        web.assertBlocked(web.reverting("inside", "kept"), "make a backup first");

        web.succeed(revert, "loses-overlays", "breaks-snapshots");
        assertThat(web.tree()).containsExactly(">inside*", "inside>above");
        assertThat(web.markedBroken()).containsExactly("above");
        assertThat(web.images()).containsExactly(web.path("web"));
        web.assertBlocked(web.reverting("above", ""), "would give a corrupt disk");
    }

    @OnEachDriver
    void aRevertNeverRemovesTheImageOfAnotherSnapshot(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(EXTERNAL, "a", "sibling");
        if (!web.advice().revertsExternal()) {
            web.assertBlocked(web.reverting("a", ""), "cannot revert");
            return;
        }
        web.ask(new SnapshotRevert(new SnapshotRef("a", web.ref()), 0));
        // After these two, the record of "a" names the sibling's image as its overlay again.
        web.take(EXTERNAL, "passing").ask(new SnapshotDelete(new SnapshotRef("passing", web.ref()), 0));
        String left = web.images().get(0);
        DiskGuest.awaitNextSecond();
        web.succeed(web.reverting("a", ""));
        assertThat(web.exists(web.path("a"))).isTrue();
        assertThat(web.exists(left)).isFalse();

        // Deleting this record leaves no current snapshot, on which libvirt 11.3 crashes.
        web.ask(new SnapshotDelete(new SnapshotRef("a", web.ref()), SnapshotFlags.DELETE_METADATA_ONLY));
        bed.succeed(web.reverting("sibling", ""));
        assertThat(web.tree()).containsExactly(">sibling*");
    }

    @Test
    @ExtendWith(Testbeds.class)
    void aMachineGoesBackToAnExternalSnapshotAgainAndAgain(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().define("web")).take(EXTERNAL, "one");
        for (int round = 0; round < 2; round++) {
            assertThat(web.findings(web.reverting("one", ""))).contains("No other machine");
            web.succeed(web.reverting("one", ""));
        }
        web.succeed(web.reverting("one", "kept"));
        assertThat(web.tree()).containsExactly(">one*", "one>kept");
        assertThat(web.advice().broken()).isEmpty();
    }

    @OnEachDriver
    void rotatingPrunesOnlyTheOldestOfItsOwn(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().define("web")).take(INTERNAL, "auto-1", "mine");
        RotateSnapshots rotate = new RotateSnapshots(web.host, web.domain(), Optional.of(2));
        web.succeed(rotate);
        web.succeed(new DescribeSnapshot(web.host, web.domain(), web.named("auto-2"), "The last good one"));
        web.succeed(rotate);
        web.succeed(rotate);

        assertThat(web.succeed(rotate).value()).contains(new RotateSnapshots.Result("auto-5", List.of("auto-3")));
        assertThat(web.advice().tree().all())
                .extracting(Snapshot::name)
                .containsExactlyInAnyOrder("auto-1", "mine", "auto-2", "auto-4", "auto-5");
    }

    @OnEachDriver
    void rotatingMergesExternalSnapshotsUnlessAnotherMachineRestsOnTheImage(Testbed bed) {
        Operator web = Operator.of(bed, bed.first().start("web")).take(EXTERNAL, "mine");

        RotateSnapshots rotate = new RotateSnapshots(web.host, web.domain(), Optional.of(1));
        web.succeed(rotate);
        assertThat(web.succeed(rotate).value())
                .map(RotateSnapshots.Result::deleted)
                .contains(List.of("auto-1"));
        assertThat(web.images()).hasSize(3);

        bed.first().ask(new DomainDefine(bed.first().xml("other", TestHost.disk(web.path("mine"), "vda")), 0));
        assertThat(web.findings(rotate)).contains("NOTE auto-2 is not deleted");
        Operator.assertEnds(
                web.run(rotate),
                Outcome.Kind.PARTLY_DONE,
                "auto-3 was taken",
                "auto-2 is not deleted",
                "also used by other");
    }
}
