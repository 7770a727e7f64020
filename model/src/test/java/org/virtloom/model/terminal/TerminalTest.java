package org.virtloom.model.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.console.NamedKey;

@Tag("console")
class TerminalTest {
    private final List<String> replies = new ArrayList<>();
    private final Terminal terminal = new Terminal(replies::add);

    @Test
    void itMovesErasesAndInserts() {
        write("one\r\ntwo\r\nthree^[1;2HX^[2;3H^[K^[3;1H^[2P^[@^[2;1H^[Lnew\tend");
        assertThat(terminal.screenText()).isEqualTo("oXe\nnew     end\ntw\n ree");
    }

    @Test
    void aScrollingRegionLeavesTheRestAlone() {
        write("head\r\na\r\nb\r\nfoot^[2;3r^[3;1H\nc");
        assertThat(terminal.screenText()).isEqualTo("head\nb\nc\nfoot");
        write("^[2;1H^Mz");
        assertThat(terminal.screenText()).isEqualTo("head\nz\nb\nfoot");
    }

    @Test
    void aFullScreenProgramGivesTheScreenBack() {
        write("$ vi\r\n^[?1049h^[H^[?25l^(0lqk^(B");
        assertThat(terminal.screenText()).isEqualTo("┌─┐");
        assertThat(terminal.page(0).cursor()).isEmpty();
        write("^[?1049l$");
        assertThat(terminal.screenText()).isEqualTo("$ vi\n$");
    }

    @Test
    void itKnowsAllKindsOfColour() {
        write("^[1;31ma^[22;48;5;200mb^[0;38;2;18;52;86mc^[38:2::1:2:3md^[me");
        assertThat(IntStream.range(0, 5).mapToObj(terminal.page(0).lines().get(0)::style))
                .containsExactly(
                        new Style(1, Style.DEFAULT, Style.BOLD),
                        new Style(1, 200, 0),
                        new Style(Style.RGB | 0x123456, Style.DEFAULT, 0),
                        new Style(Style.RGB | 0x010203, Style.DEFAULT, 0),
                        Style.PLAIN);
    }

    @Test
    void utf8MayArriveAByteAtATime() {
        for (byte unit : "ö日😀e\u0301".getBytes(UTF_8)) {
            terminal.write(new byte[] {unit});
        }
        terminal.write(new byte[] {(byte) 0xc3, '!'});
        write("^[6n");
        assertThat(terminal.screenText()).isEqualTo("ö日😀é\ufffd!");
        assertThat(replies).containsExactly("\033[1;9R");
    }

    @Test
    void aWrappedLineIsCopiedAsOne() {
        write("x".repeat(100) + "\r\n" + "y".repeat(80) + "\r\nz");
        assertThat(terminal.screenText()).isEqualTo("x".repeat(100) + "\n" + "y".repeat(80) + "\nz");
    }

    @Test
    void theScrollbackKeepsOnlyTheNewestLines() {
        IntStream.range(0, 20_000).forEach(number -> write(number + "\r\n"));
        Terminal.Page oldest = terminal.page(0);
        assertThat(oldest.newest() - oldest.oldest()).isEqualTo(Grid.MOST_HISTORY);
        assertThat(oldest.lines().get(0).text(0, 5)).isEqualTo("" + (20_000 - 23 - Grid.MOST_HISTORY));
    }

    @Test
    void keysAndPastesFollowTheProgramsModes() {
        assertThat(terminal.pressing(NamedKey.UP, false, false, false)).isEqualTo("\033[A");
        assertThat(terminal.pasting("a\r\nb")).isEqualTo("a\rb");
        write("^[?1;2004h");
        assertThat(terminal.pressing(NamedKey.UP, false, false, false)).isEqualTo("\033OA");
        assertThat(terminal.pressing(NamedKey.DELETE, false, false, true)).isEqualTo("\033[3;5~");
        assertThat(terminal.pasting("a\033[201~b")).isEqualTo("\033[200~a[201~b\033[201~");
    }

    @Test
    void titlesAndClipboardRequestsDoNothing() {
        write("a^]0;title\7b^]52;c;?^\\c^[21t");
        assertThat(terminal.screenText()).isEqualTo("abc");
        assertThat(replies).isEmpty();
    }

    private void write(String text) {
        terminal.write(text.replace('^', '\033').getBytes(UTF_8));
    }
}
