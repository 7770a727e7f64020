package org.virtloom.model.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReducedScreenTest {
    private static final int WHITE = 0xffffffff;

    @Test
    void aThinLineKeepsItsBrightnessWhereverItLies() {
        for (int x = 0; x < 100; x++) {
            Framebuffer screen = new Framebuffer(100, 1);
            screen.putRow(x, 0, new int[] {WHITE}, 0, 1);
            int[] pixels = new ReducedScreen(screen, 30, 1).frame().toPicture().pixels();
            assertThat(IntStream.of(pixels).map(pixel -> pixel & 0xff).sum()).isBetween(75, 78);
        }
    }

    @Test
    void aPlainColourStaysAsItIsAcrossAllBands() {
        Framebuffer screen = new Framebuffer(128, 100);
        paint(screen, new Area(0, 0, 128, 100), () -> 0xfffe7f01);
        assertThat(new ReducedScreen(screen, 77, 61).frame().toPicture().pixels())
                .containsOnly(0xfffe7f01);
    }

    @Test
    void updatingWhatChangedGivesTheSameAsStartingAgain() {
        Random random = new Random(1);
        Framebuffer screen = new Framebuffer(200, 130);
        ReducedScreen reduced = new ReducedScreen(screen, 123, 79);
        for (int round = 0; round < 200; round++) {
            int x = random.nextInt(200);
            int y = random.nextInt(130);
            paint(
                    screen,
                    new Area(x, y, 1 + random.nextInt(200 - x), 1 + random.nextInt(130 - y)),
                    () -> Picture.OPAQUE | random.nextInt());
            reduced.update();
            assertThat(reduced.frame().toPicture().pixels())
                    .isEqualTo(new ReducedScreen(screen, 123, 79)
                            .frame()
                            .toPicture()
                            .pixels());
        }
    }

    private static void paint(Framebuffer screen, Area area, IntSupplier colours) {
        for (int y = area.y(); y < area.bottom(); y++) {
            screen.putRow(
                    area.x(), y, IntStream.generate(colours).limit(area.width()).toArray(), 0, area.width());
        }
        screen.touch(area);
    }
}
