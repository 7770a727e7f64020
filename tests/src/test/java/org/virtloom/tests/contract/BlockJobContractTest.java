package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.BlockJobEvent;
import org.virtloom.connection.calls.DomainBlockJobAbort;
import org.virtloom.connection.calls.DomainBlockRebase;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.tests.lab.Waits;

@Tag("blockjobs")
class BlockJobContractTest {
    @OnEachDriver
    void aCopyWaitsForThePivotWhichAlsoChangesTheSavedConfiguration(ContractMachine machine) {
        machine.copyTo("copy");
        DomainGetBlockJobInfo.Reply info = machine.ask(new DomainGetBlockJobInfo(machine.ref, "vda"));
        assertThat(BlockJob.Kind.of(info.kind())).isEqualTo(BlockJob.Kind.COPY);
        assertThat(machine.images()).containsExactly(machine.path("base"));
        machine.ask(new DomainBlockJobAbort(machine.ref, "vda", BlockFlags.ABORT_BY_PIVOT));
        awaitEvents(machine, BlockFlags.EVENT_READY, BlockFlags.EVENT_COMPLETED);
        assertThat(machine.images()).containsExactly(machine.path("copy"));
        assertThat(machine.ask(new DomainGetXml(machine.ref, Flags.Xml.INACTIVE)))
                .contains(machine.path("copy"));
    }

    @OnEachDriver
    void aReadyCopyThatIsEndedCountsAsCancelledAndKeepsItsFile(ContractMachine machine) {
        machine.copyTo("copy");
        machine.ask(new DomainBlockJobAbort(machine.ref, "vda", 0));
        awaitEvents(machine, BlockFlags.EVENT_READY, BlockFlags.EVENT_CANCELLED);
        assertThat(machine.images()).containsExactly(machine.path("base"));
        assertThat(machine.exists(machine.path("copy"))).isTrue();
        assertThat(machine.ask(new DomainGetBlockJobInfo(machine.ref, "vda")).found())
                .isFalse();
        machine.assertRefuses(new DomainBlockJobAbort(machine.ref, "vda", 0), ErrorCode.INVALID_ARG);
    }

    @OnEachDriver
    void aRunningJobBlocksAnotherJobAndSnapshots(ContractMachine machine) {
        machine.copyTo("copy");
        machine.assertRefuses(new DomainBlockRebase(machine.ref, "vda", null, 0, 0), ErrorCode.BLOCK_COPY_ACTIVE);
        machine.assertRefuses(machine.external("late"), ErrorCode.BLOCK_COPY_ACTIVE);
    }

    @OnEachDriver
    void aMergeOfTheActiveImageWaitsForThePivotAndAnyOtherEndsByItself(ContractMachine machine) {
        Stream.of("a", "b").forEach(name -> machine.ask(machine.external(name)));
        start(machine, new BlockPlan.Commit(machine.chain(), 1, 2));
        awaitEvents(machine, BlockFlags.EVENT_COMPLETED);
        assertThat(machine.images()).containsExactly(machine.path("b"), machine.path("base"));
        start(machine, new BlockPlan.Commit(machine.chain(), 0, 1));
        machine.awaitReady();
        machine.ask(new DomainBlockJobAbort(machine.ref, "vda", BlockFlags.ABORT_BY_PIVOT));
        awaitEvents(machine, BlockFlags.EVENT_COMPLETED, BlockFlags.EVENT_READY, BlockFlags.EVENT_COMPLETED);
        assertThat(machine.images()).containsExactly(machine.path("base"));

        assertThat(machine.exists(machine.path("a"))).isTrue();
    }

    @OnEachDriver
    void aPullEndsByItself(ContractMachine machine) {
        machine.ask(machine.external("a"));
        start(machine, new BlockPlan.Pull(machine.chain(), 2));
        awaitEvents(machine, BlockFlags.EVENT_COMPLETED);
        assertThat(machine.images()).containsExactly(machine.path("a"));
    }

    private static void start(ContractMachine machine, BlockPlan plan) {
        new BlockJobs(machine.driver).start(machine.domain(), plan, 0).join();
    }

    private static void awaitEvents(ContractMachine machine, Integer... statuses) {
        Waits.eventually(() -> assertThat(machine.events.stream()
                        .filter(event -> event instanceof BlockJobEvent news
                                && news.domain().uuid().equals(machine.ref.uuid()))
                        .map(event -> ((BlockJobEvent) event).status()))
                .containsExactly(statuses));
    }
}
