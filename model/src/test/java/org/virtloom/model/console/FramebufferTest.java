package org.virtloom.model.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("console")
class FramebufferTest {
    @Test
    void onlyTheBandsThatShowAChangeAreDrawnAgain() {
        Framebuffer screen = new Framebuffer(1920, 1080);
        screen.touch(new Area(100, 40, 8, 16));
        assertThat(screen.takeDamage()).isEqualTo(Map.of(1, new Area(100, 10, 8, 16)));
        assertThat(screen.takeDamage()).isEmpty();

        screen.touch(new Area(0, 63, 1, 1));
        assertThat(screen.takeDamage()).isEqualTo(Map.of(1, new Area(0, 33, 1, 1), 2, new Area(0, 1, 1, 1)));
    }

    @Test
    void aBandRepeatsItsNeighboursNearestRows() {
        Framebuffer screen = new Framebuffer(1, 70);
        IntStream.range(0, 70).forEach(y -> screen.putRow(0, y, new int[] {y}, 0, 1));
        assertThat(screen.bands().get(1))
                .containsExactly(IntStream.range(30, 66).toArray());
        assertThat(screen.toPicture().pixels())
                .containsExactly(IntStream.range(0, 70).toArray());
    }
}
