package org.virtloom.model.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;

@Tag("snapshots")
class SnapshotTreePropertiesTest {
    @Property(seed = "1", tries = 200)
    void theDrawnLinesLeadFromEachSnapshotToItsParent(
            @ForAll @IntRange(min = 1, max = 63) int count, @ForAll long seed) {
        Random random = new Random(seed);
        SnapshotTree tree = SnapshotSamples.tree(IntStream.range(0, count)
                .mapToObj(each ->
                        SnapshotSamples.internal("s" + each, each == 0 ? "" : "s" + random.nextInt(each), "/disk"))
                .toArray(Snapshot[]::new));
        Map<Integer, String> lastInLane = new HashMap<>();
        for (SnapshotTree.Row row : tree.rows()) {
            String drawnParent = switch (row.link()) {
                case NONE -> "";
                case ABOVE -> lastInLane.get(row.lane());
                case LANE_TO_THE_LEFT -> lastInLane.get(row.lane() - 1);
            };
            assertThat(drawnParent).isEqualTo(row.snapshot().parent());
            assertThat(row.lane()).isLessThanOrEqualTo(row.current() ? 0 : 6);
            lastInLane.put(row.lane(), row.snapshot().name());
        }
        assertThat(tree.rows()).extracting(SnapshotTree.Row::snapshot).containsExactlyInAnyOrderElementsOf(tree.all());
    }
}
