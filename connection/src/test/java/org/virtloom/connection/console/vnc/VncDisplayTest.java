package org.virtloom.connection.console.vnc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Picture;

/** Messages that QEMU never sends, or cannot be made to send. The lab tests cover the rest with a real QEMU. */
@Tag("console")
class VncDisplayTest {
    private static final int A = 0x010203;
    private static final int B = 0x0a0b0c;

    @Test
    void copiedRectanglesMayOverlap() {
        Script.Outcome outcome = Script.loggedIn()
                .update(0, 0, 1, 2, 0)
                .hex("03020100 0c0b0a77")
                .update(0, 1, 1, 2, 1)
                .hex("0000 0000")
                .play();
        assertThat(IntStream.range(0, 4).map(y -> outcome.row(y, 1)[0])).containsExactly(A, A, B, 0);
    }

    @Test
    void tightHasFillsPalettesAndGradients() {
        Script.Outcome outcome = Script.loggedIn()
                .update(0, 0, 4, 1, 7)
                .hex("80 010203")
                .update(0, 1, 4, 1, 7)
                .hex("40 01 01 010203 0a0b0c 50")
                .update(0, 2, 4, 1, 7)
                .hex("40 01 02 010203 0a0b0c ffffff 02010002")
                .update(0, 3, 2, 2, 7)
                .hex("50 02")
                .tight(1, "010203 090909 010101 ffffff")
                .play();
        assertThat(outcome.row(0, 4)).containsExactly(A, A, A, A);
        assertThat(outcome.row(1, 4)).containsExactly(A, B, A, B);
        assertThat(outcome.row(2, 4)).containsExactly(0xffffff, B, A, 0xffffff);
        assertThat(outcome.row(3, 2)).containsExactly(A, B);
        assertThat(outcome.row(4, 2)).containsExactly(0x020304, B);
    }

    @Test
    void zrleHasPalettesAndRuns() {
        Script.Outcome outcome = Script.loggedIn()
                .update(0, 0, 4, 1, 16)
                .zrle("03 030201 0c0b0a ffffff 92")
                .update(0, 1, 4, 1, 16)
                .zrle("80 030201 02 0c0b0a 00")
                .update(0, 2, 4, 1, 16)
                .zrle("82 030201 0c0b0a 00 81 02")
                .play();
        assertThat(outcome.row(0, 4)).containsExactly(0xffffff, B, A, 0xffffff);
        assertThat(outcome.row(1, 4)).containsExactly(A, A, A, B);
        assertThat(outcome.row(2, 4)).containsExactly(A, B, B, B);
    }

    @Test
    void aCursorIsClearWhereItsMaskSays() {
        CursorShape shape = Script.loggedIn()
                .update(1, 0, 2, 1, -239)
                .hex("03020100 0c0b0a00 40")
                .play()
                .cursors
                .get(0);
        assertThat(shape.picture().pixels()).containsExactly(0, Picture.OPAQUE | B);
        assertThat(shape.hotX()).isEqualTo(1);
    }

    @Test
    void noticesReachTheListener() {
        assertThat(Script.loggedIn()
                        .update(0, 0, 0, 0, -257)
                        .update(1, 3, 9, 9, -308)
                        .hex("00000000")
                        .hex("02 03000000 00000002")
                        .text("äb")
                        .clipboard("10000001", "00000006 c3b6 0d0a 21 00")
                        .play()
                        .notices)
                .containsExactly(true, "refused", "äb", "ö\n!");
    }

    @Test
    void aHugeClipboardIsPassedOver() {
        Script.Outcome outcome = Script.loggedIn()
                .hex("03000000 00200000")
                .text("x".repeat(2 << 20))
                .clipboard("10000001", "7fffffff 41")
                .update(0, 0, 1, 1, 0)
                .hex("03020100")
                .play();
        assertThat(outcome.notices).isEmpty();
        assertThat(outcome.row(0, 1)).containsExactly(A);
    }

    @Test
    void absurdDataEndsTheConsoleAndSaysWhat() {
        Map.of(
                        "65535 by 65535",
                        Script.loggedIn().update(0, 0, -1, -1, -223),
                        "the pointer claims",
                        Script.loggedIn().update(0, 0, -1, -1, -239),
                        "outside the screen",
                        Script.loggedIn().update(7, 7, 2, 1, 0),
                        "not asked for",
                        Script.loggedIn().update(0, 0, 1, 1, 5),
                        "more data than pixels",
                        Script.loggedIn().update(0, 0, 1, 1, 16).zrle("00".repeat(8 << 20)),
                        "less data than pixels",
                        Script.loggedIn().update(0, 0, 2, 2, 16).zrle("00 010203"),
                        "longer than its tile",
                        Script.loggedIn().update(0, 0, 2, 2, 16).zrle("80 010203 ffffff00"),
                        "not that of a VNC server",
                        new Script().text("SSH-2.0-OpenSSH\n"))
                .forEach((detail, script) -> assertThat(script.play().failure)
                        .hasMessageContaining("not valid VNC")
                        .isInstanceOfSatisfying(
                                ExplainedException.class,
                                failure -> assertThat(failure.detail()).contains(detail)));
    }

    @Test
    void olderServersAreSpokenToInTheirVersion() {
        Script.Outcome outcome = new Script()
                .text("RFB 003.003\n")
                .hex("00000001")
                .screen()
                .update(0, 0, 1, 1, 0)
                .hex("03020100")
                .play();
        assertThat(outcome.sent.toString(UTF_8)).startsWith("RFB 003.003\n\1");
        assertThat(outcome.row(0, 1)).containsExactly(A);
    }

    @Test
    void aLoginThatCannotBeDoneIsNamed() {
        assertThat(new Script().text("RFB 003.008\n").hex("0114").play().failure)
                .hasMessageContaining("vnc_sasl");
        assertThat(new Script()
                        .text("RFB 003.008\n")
                        .hex("0113 0002 00 01 00000101")
                        .play()
                        .failure)
                .hasMessageContaining("a kind of login that Virtloom does not support");
        assertThat(new Script()
                        .text("RFB 003.008\n")
                        .hex("00 ffffffff")
                        .text("busy")
                        .play()
                        .failure)
                .hasMessageContaining("refused");
    }
}
