package org.virtloom.model.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.InputException;

@Tag("console")
class KeyLayoutTest {
    @Test
    void everyLayoutTypesAllOfAscii() throws InputException {
        for (KeyLayout layout : KeyLayout.values()) {
            for (char character = ' '; character <= '~'; character++) {
                assertThat(layout.chords("" + character))
                        .as("%s in %s", character, layout)
                        .isNotEmpty();
            }
        }
    }

    @Test
    void shiftAltGrAndDeadKeysAreUsedWhereTheLayoutHasThem() throws InputException {
        assertThat(places(KeyLayout.US, "z@\r\n")).isEqualTo("2c 2a+3 1c");
        assertThat(places(KeyLayout.GERMAN, "z@é^")).isEqualTo("15 b8+10 d 12 29 39");
        assertThat(places(KeyLayout.FRENCH, "a1ê")).isEqualTo("10 2a+2 1a 12");
    }

    @Test
    void oneCharacterWithoutAKeyRefusesTheText() {
        assertThatThrownBy(() -> KeyLayout.US.chords("rm größe")).hasMessageContainingAll("\"ö\"", "US");
        assertThatThrownBy(() -> KeyLayout.US.chords("a\033b")).hasMessageContaining("U+001B");
    }

    private static String places(KeyLayout layout, String text) throws InputException {
        return layout.chords(text).stream()
                .map(chord -> chord.stream()
                        .map(key -> Integer.toHexString(key.code()))
                        .collect(Collectors.joining("+")))
                .collect(Collectors.joining(" "));
    }
}
