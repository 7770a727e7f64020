package org.virtloom.model.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.text.InputException;

@Tag("blockjobs")
class BlockPlanTest {
    private static final BackingChain CHAIN = Chains.of("/a", "/b", "/c", "/d");
    private static final Disks.Image COPY = new Disks.Image("/new", "qcow2");

    @Test
    void eachPlanKnowsTheChainThatItLeaves() {
        assertThat(after(new BlockPlan.Commit(CHAIN, 0, 2))).containsExactly("/c", "/d");
        assertThat(after(new BlockPlan.Commit(CHAIN, 1, 3))).containsExactly("/a", "/d");
        assertThat(after(new BlockPlan.Pull(CHAIN, 2))).containsExactly("/a", "/c", "/d");
        assertThat(after(new BlockPlan.Pull(CHAIN, 4))).containsExactly("/a");
        assertThat(after(new BlockPlan.Copy(CHAIN, COPY, false, false, ""))).containsExactly("/new");
        assertThat(after(new BlockPlan.Copy(CHAIN, COPY, true, false, ""))).containsExactly("/new", "/b", "/c", "/d");
    }

    @ParameterizedTest
    @CsvSource({"'',0", "0,0", "' 50 ',52428800", "0.5,524288", "'0,5',524288"})
    void bandwidthsAreReadAsPeopleTypeThem(String text, long bytes) throws InputException {
        assertThat(Bandwidth.parse(text)).isEqualTo(bytes);
        assertThat(Bandwidth.parse(Bandwidth.text(bytes))).isEqualTo(bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "1,000", "fast", "1e9", "99999999999999999999"})
    void otherBandwidthsAreRefused(String text) {
        assertThatThrownBy(() -> Bandwidth.parse(text)).hasMessageContaining("MiB/s");
    }

    private static List<String> after(BlockPlan plan) {
        return plan.after().stream().map(Disks.Image::source).toList();
    }
}
