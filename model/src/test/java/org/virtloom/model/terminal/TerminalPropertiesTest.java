package org.virtloom.model.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;

@Tag("console")
class TerminalPropertiesTest {
    private static final List<String> PIECES = List.of(
            "\033[",
            "\033[",
            "\033[?",
            "\033",
            ";",
            "0",
            "1",
            "2",
            "4",
            "6",
            "7",
            "47",
            "1049",
            "38",
            "99999999999",
            "\r",
            "\n",
            "\t",
            "\b",
            "日",
            "\u0301");
    private static final String COMMANDS = "@ABCDEFGHIJKLMPSTXZ`abcdefghlmnrsu78";

    @Property(seed = "6")
    void noOutputOrSizeBreaksIt(@ForAll long seed) {
        Random random = new Random(seed);
        Terminal terminal = new Terminal(reply -> assertThat(reply).matches("\033\\[[-?;\\d]+[cnRt]"));
        for (int round = 0; round < 10; round++) {
            int columns = 1 + random.nextInt(random.nextBoolean() ? 3 : 100);
            int rows = 1 + random.nextInt(30);
            terminal.resize(columns, rows);
            for (int step = 0; step < 300; step++) {
                terminal.write(piece(random));
            }

            Terminal.Page page = terminal.page(Long.MAX_VALUE);
            assertThat(page.lines()).hasSize(rows);
            page.cursor().ifPresent(cursor -> {
                assertThat(cursor.column()).isBetween(0, columns - 1);
                assertThat(cursor.line() - page.first()).isBetween(0L, rows - 1L);
            });
            assertThat(terminal.text(new Terminal.Place(0, 0), new Terminal.Place(Long.MAX_VALUE, 0)))
                    .doesNotContain("\033", "\0");
        }
    }

    private static byte[] piece(Random random) {
        return switch (random.nextInt(8)) {
            case 0 -> new byte[] {(byte) random.nextInt()};
            case 1, 2 -> new byte[] {(byte) COMMANDS.charAt(random.nextInt(COMMANDS.length()))};
            default -> PIECES.get(random.nextInt(PIECES.size())).getBytes(UTF_8);
        };
    }
}
