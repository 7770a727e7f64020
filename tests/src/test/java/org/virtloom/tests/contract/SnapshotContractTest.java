package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;

/** libvirt's rules for snapshots, which Virtloom's advice and the built-in driver both depend on. */
@Tag("snapshots")
class SnapshotContractTest {
    @OnEachDriver
    void aDeletedSnapshotLeavesItsChildrenAndItsPlaceToItsParent(ContractMachine machine) {
        Stream.of("a", "b", "c").forEach(name -> machine.ask(internal(machine, name)));
        machine.ask(delete(machine, "b", 0));
        assertThat(tree(machine)).containsExactly(">a", "a>c*");
        machine.ask(delete(machine, "c", 0));
        assertThat(tree(machine)).containsExactly(">a*");
        machine.assertRefuses(delete(machine, "c", 0), ErrorCode.NO_SNAPSHOT);
    }

    @OnEachDriver
    void anInternalRevertBringsBackTheStateAndStartsABranch(ContractMachine machine) {
        Stream.of("a", "b").forEach(name -> machine.ask(internal(machine, name)));
        machine.ask(new DomainDestroy(machine.ref));
        machine.ask(revert(machine, "a"));
        assertThat(machine.domain().status())
                .isEqualTo(new DomainStatus(DomainState.RUNNING, StateReason.FROM_SNAPSHOT));
        machine.ask(internal(machine, "c"));
        assertThat(tree(machine)).containsExactly(">a", "a>b", "a>c*");
        machine.ask(delete(machine, "a", SnapshotFlags.DELETE_CHILDREN));
        assertThat(tree(machine)).isEmpty();
    }

    @OnEachDriver
    void externalSnapshotsAreMergedOneAtATime(ContractMachine machine) {
        Stream.of("a", "b").forEach(name -> machine.ask(machine.external(name)));
        assertThat(machine.images()).containsExactly(machine.path("b"), machine.path("a"), machine.path("base"));
        machine.assertRefuses(delete(machine, "a", SnapshotFlags.DELETE_CHILDREN), ErrorCode.CONFIG_UNSUPPORTED);
        machine.ask(delete(machine, "a", 0));
        assertThat(machine.images()).containsExactly(machine.path("b"), machine.path("base"));
        assertThat(machine.exists(machine.path("a"))).isFalse();
        assertThat(advice(machine).tree().current().orElseThrow().disks().get(0).image())
                .isEqualTo(machine.path("base"));
    }

    @OnEachDriver
    void anExternalSnapshotOnAnInternalOneGoesOnlyAfterThatAndAShutdown(ContractMachine machine) {
        machine.ask(internal(machine, "inside"));
        machine.ask(machine.external("above"));
        machine.assertRefuses(delete(machine, "above", 0), ErrorCode.OPERATION_UNSUPPORTED);
        machine.assertRefuses(delete(machine, "inside", 0), ErrorCode.OPERATION_UNSUPPORTED);
        machine.ask(new DomainDestroy(machine.ref));
        machine.ask(delete(machine, "inside", 0));
        machine.ask(delete(machine, "above", 0));
        assertThat(machine.images()).containsExactly(machine.path("base"));
    }

    @OnEachDriver
    void afterAnExternalRevertTheBranchThatWasLeftGoesFirst(ContractMachine machine) {
        Stream.of("a", "b", "c").forEach(name -> machine.ask(machine.external(name)));
        if (!advice(machine).revertsExternal()) {
            machine.assertRefuses(revert(machine, "a"), ErrorCode.CONFIG_UNSUPPORTED);
            return;
        }
        machine.ask(revert(machine, "a"));
        assertThat(machine.domain().state()).isEqualTo(DomainState.SHUT_OFF);
        assertThat(machine.exists(machine.path("c"))).isFalse();
        machine.assertRefuses(delete(machine, "a", 0), ErrorCode.CONFIG_UNSUPPORTED);
        machine.assertRefuses(delete(machine, "b", 0), ErrorCode.CONFIG_UNSUPPORTED);
        machine.ask(delete(machine, "c", 0));
        assertThat(machine.exists(machine.path("b"))).isFalse();
        machine.ask(delete(machine, "b", 0));
        machine.ask(delete(machine, "a", 0));
        assertThat(machine.images()).containsExactly(machine.path("base"));
    }

    private static SnapshotCreate internal(ContractMachine machine, String name) {
        return new SnapshotCreate(machine.ref, NewSnapshot.internal(name, "").toXml(), 0);
    }

    private static SnapshotDelete delete(ContractMachine machine, String name, int flags) {
        return new SnapshotDelete(new SnapshotRef(name, machine.ref), flags);
    }

    private static SnapshotRevert revert(ContractMachine machine, String name) {
        return new SnapshotRevert(new SnapshotRef(name, machine.ref), 0);
    }

    private static SnapshotAdvice advice(ContractMachine machine) {
        return new Snapshots(machine.driver).advice(machine.domain()).join();
    }

    /** Each as {@code parent>name}, with a star after the current one. */
    private static List<String> tree(ContractMachine machine) {
        return advice(machine).tree().rows().stream()
                .map(row -> row.snapshot().parent() + ">" + row.snapshot().name() + (row.current() ? "*" : ""))
                .sorted()
                .toList();
    }
}
