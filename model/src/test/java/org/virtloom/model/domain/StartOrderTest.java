package org.virtloom.model.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("fleet")
class StartOrderTest {
    @Test
    void shuttingDownIsProposedInTheReverseOrderAndUnknownMachinesStartLast() {
        StartOrder order = StartOrder.parse(
                "nonsense " + StartOrder.parse("").with(ids(3, 1, 2), true).text());

        assertThat(order.propose(ids(9, 1, 2, 3), id -> id, true)).isEqualTo(ids(3, 1, 2, 9));
        assertThat(order.propose(ids(1, 2, 3, 9), id -> id, false)).isEqualTo(ids(9, 2, 1, 3));
    }

    @Test
    void aSmallerSelectionLeavesTheOthersInTheirPlaces() {
        assertThat(new StartOrder(ids(1, 2, 3, 4)).with(ids(1, 3), false).machines())
                .isEqualTo(ids(3, 2, 1, 4));
    }

    private static List<UUID> ids(int... numbers) {
        return IntStream.of(numbers).mapToObj(number -> new UUID(0, number)).toList();
    }
}
