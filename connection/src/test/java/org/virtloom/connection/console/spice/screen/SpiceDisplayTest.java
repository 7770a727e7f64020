package org.virtloom.connection.console.spice.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.console.spice.ChannelType;
import org.virtloom.connection.console.spice.draw.CursorChannel;
import org.virtloom.connection.console.spice.draw.PixelBudget;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Picture;

/** What a display draws for messages that the lab's guests never cause. */
@Tag("console")
class SpiceDisplayTest {
    @Test
    void eachOperationIsDrawn() {
        ScriptedServer seen = draw(Sketches.operations());
        assertThat(seen.failure).hasMessageContaining("was lost");
        assertThat(seen.row(0, 7))
                .as("a clip whose parts overlap")
                .containsExactly(0xf0, 0x0f, 0x0f, 0x0f, 0xf0, 0xf0, 0);
        assertThat(seen.row(1, 4)).as("a pattern through an inverted mask").containsExactly(2, 1, 0, 1);
        assertThat(seen.row(2, 4)).as("a move onto itself").containsExactly(1, 1, 2, 3);
        assertThat(seen.row(3, 4)).as("a cached image, stretched").containsExactly(2, 2, 3, 3);
        assertThat(seen.row(4, 5)).as("raster operations").containsExactly(0xb8, 0xc0, 0xffff55, 0xffffff, 0);
        assertThat(seen.row(5, 3)).as("a colour key, and alpha").containsExactly(1, 0xff, 0x80007f);
        assertThat(seen.row(6, 8)).as("a dashed line").containsExactly(7, 7, 0, 7, 7, 0, 7, 0);
        assertThat(seen.row(7, 6)).as("a letter on its ground").containsExactly(4, 9, 4, 9, 4, 0);
    }

    @Test
    void eachKindOfImageIsRead() {
        ScriptedServer seen = draw(Sketches.images());
        assertThat(seen.failure).hasMessageContaining("was lost");
        assertThat(List.of(seen.row(0, 1)[0], seen.row(1, 1)[0]))
                .as("bottom up")
                .containsExactly(0x060504, 0x030201);
        assertThat(seen.row(2, 3)).containsExactly(0xc, 0xb, 0xa);
        assertThat(seen.row(3, 5)).as("LZ with a cached palette").containsExactly(0xb, 0xc, 0xb, 0xc, 0xb);
        assertThat(seen.row(4, 8)).containsOnly(0x030201);
        assertThat(List.of(seen.row(5, 1)[0], seen.row(6, 1)[0]))
                .as("LZ in 16 bits")
                .containsExactly(0xff, 0xff0000);
        assertThat(seen.row(7, 2)).as("a surface with alpha").containsExactly(0x40007f, 0xff);
    }

    @Test
    void aMonitorShowsItsPartOfTheScreen() {
        ScriptedServer seen = ScriptedServer.play(
                ChannelType.DISPLAY,
                ScriptedServer.script(
                        Sketches.screen(),
                        new Packet(317).shorts(2, 2).ints(0, 0, 2, 8, 0, 0, 0, 1, 0, 3, 2, 2, 1, 0),
                        Sketches.copy(Sketches.row(8, 1, 2, 3, 4), 1, 4, 1)),
                1);
        assertThat(seen.monitors).isEqualTo(2);
        assertThat(seen.frame.height()).isEqualTo(2);
        assertThat(seen.row(0, 3)).containsExactly(3, 4, 0);
    }

    @Test
    void pointersAreShapedHiddenAndRemembered() throws WireException {
        List<int[]> shapes = new ArrayList<>();
        List<CursorPlace> places = new ArrayList<>();
        CursorChannel channel = new CursorChannel(new PixelBudget(), new CursorChannel.Listener() {
            @Override
            public void shaped(Optional<CursorShape> shape) {
                shapes.add(shape.orElseThrow().picture().pixels());
            }

            @Override
            public void moved(CursorPlace place) {
                places.add(place);
            }
        });
        for (Packet packet : Sketches.pointers()) {
            channel.received(packet.incoming());
        }
        assertThat(shapes)
                .containsExactly(
                        new int[] {0x80102030},
                        new int[] {Picture.OPAQUE, -1, 0, -1, Picture.OPAQUE},
                        new int[0],
                        new int[] {0x80102030});
        assertThat(places).endsWith(new CursorPlace(5, 6));
    }

    @Test
    void whatCannotBeDrawnIsRefused() {
        for (Packet unknown : List.of(
                new Packet(318), new Packet(320), new Packet(122), Sketches.copy(Sketches.image(1, 0), 0, 1, 1))) {
            assertThat(draw(Sketches.screen(), unknown).failure)
                    .isInstanceOf(Unsupported.class)
                    .hasMessageContaining("remote-viewer");
        }
    }

    @Test
    void aListOfMessagesIsFollowed() {
        Packet forget = new Packet(8)
                .shorts(1)
                .pointer(Packet.part().shorts(105).ints(11).shorts(1).bytes(1).ints(5, 0));
        assertThat(draw(
                                Sketches.screen(),
                                Sketches.copy(Sketches.row(8, 1), 0, 1, 1),
                                forget,
                                Sketches.copy(Sketches.image(103, 0), 0, 1, 1))
                        .failure)
                .hasMessageContaining("not valid SPICE");
    }

    private static ScriptedServer draw(Packet... packets) {
        return ScriptedServer.play(ChannelType.DISPLAY, ScriptedServer.script(packets));
    }
}
