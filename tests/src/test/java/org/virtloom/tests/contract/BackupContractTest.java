package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.CheckpointDelete;
import org.virtloom.connection.calls.CheckpointRef;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainBackupGetXml;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.job.DomainJob;
import org.virtloom.tests.lab.Waits;

@Tag("backups")
class BackupContractTest {
    @OnEachDriver
    void eachBackupLeavesItsFileItsCheckpointAndItsResult(ContractMachine machine) {
        run(machine, "full", "");
        run(machine, "increment", "full");
        assertThat(List.of(machine.path("full"), machine.path("increment"))).allMatch(machine::exists);
        assertThat(checkpoints(machine)).containsExactly(">full", "full>increment");
        machine.assertRefuses(new DomainBackupGetXml(machine.ref), ErrorCode.NO_BACKUP);
    }

    @OnEachDriver
    void aBackupReplacesNoFileAndNeedsItsBase(ContractMachine machine) {
        run(machine, "full", "");
        machine.assertRefuses(
                new DomainBackupBegin(machine.ref, backup(machine, "full", "").backupXml(), null, 0),
                ErrorCode.INVALID_ARG);
        machine.assertRefuses(backup(machine, "increment", "unknown"), ErrorCode.NO_CHECKPOINT);
        assertThat(machine.exists(machine.path("increment"))).isFalse();
        assertThat(checkpoints(machine)).containsExactly(">full");
    }

    @OnEachDriver
    void aMachineThatIsOffGetsNoBackupAndLosesOnlyTheRecordOfACheckpoint(ContractMachine machine) {
        run(machine, "full", "");
        machine.ask(new DomainDestroy(machine.ref));
        machine.assertRefuses(backup(machine, "late", ""), ErrorCode.OPERATION_UNSUPPORTED);
        CheckpointRef full = new CheckpointRef("full", machine.ref);
        machine.assertRefuses(new CheckpointDelete(full, 0), ErrorCode.OPERATION_UNSUPPORTED);
        machine.ask(new CheckpointDelete(full, JobFlags.CHECKPOINT_DELETE_METADATA_ONLY));
        assertThat(checkpoints(machine)).isEmpty();
    }

    @OnEachDriver
    void aDeletedCheckpointLeavesItsChildrenToItsParent(ContractMachine machine) {
        Stream.of("a", "b", "c").forEach(name -> machine.ask(new CheckpointCreate(machine.ref, checkpoint(name), 0)));
        machine.ask(new CheckpointDelete(new CheckpointRef("b", machine.ref), 0));
        assertThat(checkpoints(machine)).containsExactly(">a", "a>c");
        machine.ask(new CheckpointDelete(new CheckpointRef("a", machine.ref), JobFlags.CHECKPOINT_DELETE_CHILDREN));
        assertThat(checkpoints(machine)).isEmpty();
    }

    @OnEachDriver
    void aBlockJobBlocksABackup(ContractMachine machine) {
        machine.copyTo("copy");
        machine.assertRefuses(backup(machine, "full", ""), ErrorCode.INTERNAL_ERROR);
    }

    private static void run(ContractMachine machine, String name, String base) {
        machine.ask(backup(machine, name, base));
        DomainJobs jobs = new DomainJobs(machine.driver);
        Waits.await()
                .until(() -> jobs.current(machine.domain(), Priority.USER)
                        .join()
                        .filter(job -> !job.isRunning())
                        .isPresent());
        DomainJob result = jobs.completed(machine.domain()).join();
        assertThat(result.operation()).isEqualTo(DomainJob.Operation.BACKUP);
        assertThat(result.succeeded()).isTrue();
    }

    private static DomainBackupBegin backup(ContractMachine machine, String name, String base) {
        return new DomainBackupBegin(
                machine.ref,
                "<domainbackup>%s<disks><disk name='vda' type='file'><target file='%s'/></disk></disks></domainbackup>"
                        .formatted(base.isEmpty() ? "" : "<incremental>" + base + "</incremental>", machine.path(name)),
                checkpoint(name),
                0);
    }

    private static String checkpoint(String name) {
        return "<domaincheckpoint><name>" + name + "</name></domaincheckpoint>";
    }

    private static List<String> checkpoints(ContractMachine machine) {
        return new Checkpoints(machine.driver)
                .list(machine.domain()).join().stream()
                        .map(each -> each.parent() + ">" + each.name())
                        .toList();
    }
}
