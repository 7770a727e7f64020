package org.virtloom.ui.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.ui.kit.Signal;

@Tag("fleet")
class DeliveriesTest {
    private final Queue<Runnable> uiThread = new ArrayDeque<>();
    private final Signal changed = new Signal();
    private final Deliveries deliveries = new Deliveries(uiThread::add, changed);
    private final List<Integer> seen = new ArrayList<>();

    @Test
    void aBurstIsAppliedInOrderAndSignalledOnce() {
        changed.listen(() -> seen.add(-1));
        IntStream.range(0, 3)
                .forEach(number -> deliveries.execute(() -> {
                    seen.add(number);
                    changed.fire();
                }));
        assertThat(uiThread).hasSize(1);
        uiThread.remove().run();
        assertThat(seen).containsExactly(0, 1, 2, -1);
        changed.fire();
        assertThat(seen).endsWith(-1, -1);
    }

    @Test
    void aFaultLosesNoLaterNews() {
        deliveries.execute(() -> {
            throw new IllegalStateException();
        });
        deliveries.execute(() -> seen.add(1));
        assertThatThrownBy(uiThread.remove()::run).isInstanceOf(IllegalStateException.class);
        uiThread.remove().run();
        assertThat(seen).containsExactly(1);
    }
}
