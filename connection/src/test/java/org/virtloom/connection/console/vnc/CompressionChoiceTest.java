package org.virtloom.connection.console.vnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("console")
class CompressionChoiceTest {
    private final List<Boolean> asked = new ArrayList<>();
    private final CompressionChoice choice = new CompressionChoice(asked::add);
    private long millis;

    @Test
    void aQuickLinkCarriesAMovingPictureUncompressedUntilItStops() {
        update(60, 2);
        assertThat(asked).isEmpty();
        update(60, 2);
        update(61, 2);
        update(12, 6);
        update(12, 6);
        assertThat(asked).containsExactly(false);
        millis += 5000;
        update(12, 6);
        assertThat(asked).containsExactly(false, true);
    }

    @Test
    void aTrialThatIsNoGainIsTakenBackAndNotRepeatedForAMinute() {
        update(60, 2);
        update(60, 2);
        update(90, 80);
        update(90, 80);
        for (int count = 0; count < 900; count++) {
            update(60, 2);
        }
        assertThat(asked).containsExactly(false, true);
        for (int count = 0; count < 100; count++) {
            update(60, 2);
        }
        assertThat(asked).startsWith(false, true, false);
    }

    @Test
    void aSlowLinkAndAQuickPictureStayCompressed() {
        update(400, 340);
        update(400, 340);
        update(10, 0);
        update(10, 0);
        assertThat(asked).isEmpty();
    }

    private void update(long took, long waited) {
        choice.updated(millis * 1_000_000, (millis + took) * 1_000_000, waited * 1_000_000, 1920 * 1080);
        millis += took;
    }
}
