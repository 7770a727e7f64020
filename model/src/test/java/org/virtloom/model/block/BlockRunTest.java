package org.virtloom.model.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.device.Disks;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.job.Outcome;

@Tag("blockjobs")
class BlockRunTest {
    private static final Disks.Image COPY = new Disks.Image("/new", "qcow2");

    @Test
    void completedMeansMovedOnlyIfTheDocumentsSaySo() {
        assertThat(outcome(true, BlockJob.End.COMPLETED, "/new", "/new").value().orElseThrow())
                .extracting(Disks.Image::source)
                .containsExactly("/old");
        Outcome<List<Disks.Image>> kept = outcome(true, BlockJob.End.COMPLETED, "/old", "/old");
        assertThat(kept.text().toString()).contains("Kept the copy");
        assertThat(kept.value().orElseThrow()).isEmpty();
    }

    @Test
    void aSavedConfigurationThatStayedBehindIsOnlyPartlyDone() {
        Outcome<?> outcome = outcome(true, BlockJob.End.COMPLETED, "/new", "/old");
        assertThat(outcome.kind()).isEqualTo(Outcome.Kind.PARTLY_DONE);
        assertThat(outcome.text().toString()).contains("saved configuration has /old");
    }

    @Test
    void aCopyThatWasReadyIsNotTrustedAfterAFailureOrAStop() {
        assertThat(outcome(true, BlockJob.End.FAILED, "/old", "/old").text().toString())
                .contains("incomplete");
        assertThat(outcome(true, BlockJob.End.CANCELLED, null, "/old").text().toString())
                .contains("machine stopped", "incomplete");
        assertThat(outcome(false, BlockJob.End.CANCELLED, "/old", "/old")
                        .value()
                        .orElseThrow())
                .containsExactly(COPY);
    }

    private static Outcome<List<Disks.Image>> outcome(boolean wasReady, BlockJob.End end, String live, String saved) {
        return new BlockRun(BlockJob.Kind.COPY, Chains.of("/old"), Optional.of(COPY), wasReady)
                .outcome(
                        end,
                        new Documents(Optional.ofNullable(live).map(Chains::domain), Optional.of(Chains.domain(saved))),
                        Optional.empty());
    }
}
