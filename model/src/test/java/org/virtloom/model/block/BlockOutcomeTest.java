package org.virtloom.model.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.device.Disks;
import org.virtloom.model.edit.Documents;

@Tag("blockjobs")
class BlockOutcomeTest {
    private static final Disks.Image COPY = new Disks.Image("/new", "qcow2");

    @Test
    void completedMeansMovedOnlyIfTheDocumentsSaySo() {
        assertThat(outcome(true, BlockJob.End.COMPLETED, "/new", "/new").leftovers())
                .extracting(Disks.Image::source)
                .containsExactly("/old");
        BlockOutcome kept = outcome(true, BlockJob.End.COMPLETED, "/old", "/old");
        assertThat(kept.text().toString()).contains("Kept the copy");
        assertThat(kept.leftovers()).isEmpty();
    }

    @Test
    void aSavedConfigurationThatStayedBehindIsAFailure() {
        BlockOutcome outcome = outcome(true, BlockJob.End.COMPLETED, "/new", "/old");
        assertThat(outcome.result()).isEqualTo(BlockOutcome.Result.FAILED);
        assertThat(outcome.text().toString()).contains("saved configuration names /old");
    }

    @Test
    void aCopyThatWasReadyIsNotTrustedAfterAFailureOrAStop() {
        assertThat(outcome(true, BlockJob.End.FAILED, "/old", "/old").text().toString())
                .contains("incomplete");
        assertThat(outcome(true, BlockJob.End.CANCELLED, null, "/old").text().toString())
                .contains("machine stopped", "incomplete");
        assertThat(outcome(false, BlockJob.End.CANCELLED, "/old", "/old").leftovers())
                .containsExactly(COPY);
    }

    private static BlockOutcome outcome(boolean wasReady, BlockJob.End end, String live, String saved) {
        return BlockOutcome.of(
                new BlockOutcome.Run(BlockJob.Kind.COPY, Chains.of("/old"), Optional.of(COPY), wasReady),
                end,
                new Documents(Optional.ofNullable(live).map(Chains::domain), Optional.of(Chains.domain(saved))),
                Optional.empty());
    }
}
