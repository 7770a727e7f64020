package org.virtloom.connection.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("wire")
class BackgroundWindowTest {
    private final BackgroundWindow window = new BackgroundWindow();

    @Test
    void itGrowsOnADistantLinkUntilCallsQueueUp() {
        window.noteRoundTrip(300);
        answer(1000, 320, true);
        assertThat(window.size()).isEqualTo(BackgroundWindow.SMALLEST + 1000);
        answer(9000, 320, true);
        assertThat(window.size()).isEqualTo(BackgroundWindow.LARGEST);
        answer(9000, 500, true);
        assertThat(window.size()).isEqualTo(BackgroundWindow.SMALLEST);
    }

    @Test
    void itStaysSmallOnANearHostAndWhileNothingWaits() {
        window.noteRoundTrip(1);
        answer(1000, 20, true);
        answer(1000, 1, false);
        assertThat(window.size()).isEqualTo(BackgroundWindow.SMALLEST);
    }

    private void answer(int calls, long nanos, boolean othersWait) {
        IntStream.range(0, calls).forEach(call -> window.noteBackgroundAnswer(nanos, othersWait));
    }
}
