package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainBlockJobAbort;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrateConfirm;
import org.virtloom.connection.calls.MigrateFinish;
import org.virtloom.connection.calls.MigratePerform;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.calls.MigrationFlags;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/** The five phases of a migration, called one by one. */
@Tag("migration")
class MigrationContractTest {
    private static final byte[] NO_COOKIE = {};
    private static final int FLAGS =
            MigrationFlags.LIVE | MigrationFlags.UNSAFE | MigrationFlags.PERSIST | MigrationFlags.UNDEFINE_SOURCE;

    private final Map<String, TypedValue> values = new HashMap<>(Map.of(
            MigrationFlags.DATA_URI, new TypedValue.Text("tcp://127.0.0.1"),
            MigrationFlags.LISTEN_ADDRESS, new TypedValue.Text("127.0.0.1")));

    @OnEachDriver
    void theGuestIsPausedOnBothHostsUntilTheLastTwoPhasesMoveIt(ContractMachine machine) {
        Driver destination = machine.destination();
        byte[] sent = perform(machine, destination);
        assertThat(machine.domain().status()).isEqualTo(new DomainStatus(DomainState.PAUSED, StateReason.MIGRATING));
        assertThat(on(destination, machine)).map(Domain::state).contains(DomainState.PAUSED);
        byte[] cookie = destination
                .call(new MigrateFinish(params(), sent, FLAGS, false))
                .join()
                .cookie();
        machine.ask(new MigrateConfirm(machine.ref, params(), cookie, FLAGS, false));
        assertThat(on(machine.driver, machine)).isEmpty();
        Domain arrived = on(destination, machine).orElseThrow();
        assertThat(arrived.status()).isEqualTo(new DomainStatus(DomainState.RUNNING, StateReason.MIGRATED));
        assertThat(arrived.persistent()).isTrue();
    }

    @OnEachDriver
    void aMigrationThatIsCalledOffAfterTheTransferLeavesTheGuestRunningAtHome(ContractMachine machine) {
        Driver destination = machine.destination();
        perform(machine, destination);
        DriverContract.assertRefused(
                destination.call(new MigrateFinish(params(), NO_COOKIE, FLAGS, true)), ErrorCode.MIGRATE_FINISH_OK);
        machine.ask(new MigrateConfirm(machine.ref, params(), NO_COOKIE, FLAGS, true));
        assertThat(on(destination, machine)).isEmpty();
        assertThat(machine.domain().status())
                .isEqualTo(new DomainStatus(DomainState.RUNNING, StateReason.MIGRATION_CANCELED));
    }

    @OnEachDriver
    void snapshotsBlockJobsAndBeingOffPreventALiveMigration(ContractMachine machine) {
        MigrateBegin begin = new MigrateBegin(machine.ref, params(), FLAGS);
        machine.copyTo("copy");
        machine.assertRefuses(begin, ErrorCode.OPERATION_INVALID);
        machine.ask(new DomainBlockJobAbort(machine.ref, "vda", 0));
        machine.ask(machine.external("kept"));
        machine.assertRefuses(begin, ErrorCode.OPERATION_INVALID);
        machine.ask(new SnapshotDelete(new SnapshotRef("kept", machine.ref), 0));
        machine.ask(new DomainDestroy(machine.ref));
        machine.assertRefuses(begin, ErrorCode.OPERATION_INVALID);
    }

    /** The first three phases. */
    private byte[] perform(ContractMachine machine, Driver destination) {
        MigrateBegin.Reply begun = machine.ask(new MigrateBegin(machine.ref, params(), FLAGS));
        values.put(MigrationFlags.RUNNING_XML, new TypedValue.Text(begun.xml()));
        values.put(MigrationFlags.NAME, new TypedValue.Text(machine.ref.name()));
        MigratePrepare.Reply prepared = destination
                .call(new MigratePrepare(params(), begun.cookie(), FLAGS))
                .join();
        Optional.ofNullable(prepared.dataUri())
                .ifPresent(uri -> values.put(MigrationFlags.DATA_URI, new TypedValue.Text(uri)));
        return machine.ask(new MigratePerform(machine.ref, null, params(), prepared.cookie(), FLAGS));
    }

    private TypedParams params() {
        return new TypedParams(Map.copyOf(values));
    }

    private static Optional<Domain> on(Driver host, ContractMachine machine) {
        return new Domains(host).read(machine.ref.uuid()).join();
    }
}
