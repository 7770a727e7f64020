package org.virtloom.model.console;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Maps characters to the keys of a guest's keyboard layout, so that text can be turned into key presses. */
public enum KeyLayout {
    US(
            "`1234567890-=qwertyuiop[]asdfghjkl;'\\ zxcvbnm,./",
            "~!@#$%^&*()_+QWERTYUIOP{}ASDFGHJKL:\"| ZXCVBNM<>?",
            "",
            ""),
    BRITISH(
            "`1234567890-=qwertyuiop[]asdfghjkl;'#\\zxcvbnm,./",
            "¬!\"£$%^&*()_+QWERTYUIOP{}ASDFGHJKL:@~|ZXCVBNM<>?",
            "4€",
            ""),
    FRENCH(
            "²&é\"'(-è_çà)=azertyuiop^$qsdfghjklmù*<wxcvbn,;:!",
            " 1234567890°+AZERTYUIOP¨£QSDFGHJKLM%µ>WXCVBN?./§",
            "é~\"#'{([-|è`_\\à@)]=}e€",
            "^¨"),
    GERMAN(
            "^1234567890ß´qwertzuiopü+asdfghjklöä#<yxcvbnm,.-",
            "°!\"§$%&/()=?`QWERTZUIOPÜ*ASDFGHJKLÖÄ'>YXCVBNM;:_",
            "2²3³7{8[9]0}ß\\q@e€+~<|mµ",
            "^´`"),
    SPANISH(
            "º1234567890'¡qwertyuiop`+asdfghjklñ´ç<zxcvbnm,.-",
            "ª!\"·$%&/()=?¿QWERTYUIOP^*ASDFGHJKLÑ¨Ç>ZXCVBNM;:_",
            "º\\1|2@3#4~6¬`[+]´{ç}e€",
            "`^´¨");

    // The four rows of character keys, from the top left.
    private static final int[] PLACES = Stream.of(
                    IntStream.of(0x29),
                    IntStream.rangeClosed(0x02, 0x0d),
                    IntStream.rangeClosed(0x10, 0x1b),
                    IntStream.rangeClosed(0x1e, 0x28),
                    IntStream.of(0x2b, 0x56),
                    IntStream.rangeClosed(0x2c, 0x35))
            .flatMapToInt(row -> row)
            .toArray();
    private static final Map<Integer, Character> ACCENTS = Map.of(0x300, '`', 0x301, '´', 0x302, '^', 0x308, '¨');

    private final String plain;
    private final String shifted;
    private final String altGrPairs;
    private final String dead;

    /** {@code altGrPairs} lists pairs of characters: what a key types alone, and what it types with AltGr. */
    KeyLayout(String plain, String shifted, String altGrPairs, String dead) {
        this.plain = plain;
        this.shifted = shifted;
        this.altGrPairs = altGrPairs;
        this.dead = dead;
    }

    /** The key combinations that type a text, modifiers first. Rejects the whole text if one character has no key. */
    public List<List<Key>> chords(String text) throws InputException {
        List<List<Key>> chords = new ArrayList<>();
        for (int character : Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("\r\n?", "\n")
                .codePoints()
                .toArray()) {
            chords.addAll(typing(character)
                    .orElseThrow(() -> new InputException(Text.of(
                            "console.noKey",
                            Character.isISOControl(character)
                                    ? "U+%04X".formatted(character)
                                    : Character.toString(character),
                            words()))));
        }
        return chords;
    }

    /** The scan code of the key that types a character; 0 if there is none. */
    public int placeOf(int character) {
        return chord(character).map(keys -> keys.get(keys.size() - 1).code()).orElse(0);
    }

    /** The text that the key with this scan code types, for a guest that receives only scan codes. */
    public Optional<String> textAt(int place, boolean shift) {
        return IntStream.range(0, PLACES.length)
                .filter(index -> PLACES[index] == place)
                .mapToObj(index -> (shift ? shifted : plain).substring(index, index + 1))
                .findFirst();
    }

    public Text words() {
        return Text.named("console.layout", this);
    }

    private Optional<List<List<Key>>> typing(int character) {
        Optional<List<Key>> direct = chord(character);
        if (direct.isPresent()) {
            return Optional.of(
                    dead.indexOf(character) < 0
                            ? List.of(direct.get())
                            : List.of(direct.get(), List.of(NamedKey.SPACE.key())));
        }
        int[] parts = Normalizer.normalize(Character.toString(character), Normalizer.Form.NFD)
                .codePoints()
                .toArray();
        return Optional.ofNullable(parts.length == 2 ? ACCENTS.get(parts[1]) : null)
                .filter(accent -> dead.indexOf(accent) >= 0)
                .flatMap(accent -> chord(accent))
                .flatMap(accent -> chord(parts[0]).map(letter -> List.of(accent, letter)));
    }

    private Optional<List<Key>> chord(int character) {
        int blank = " \t\n".indexOf(character);
        if (blank >= 0) {
            return Optional.of(List.of(List.of(NamedKey.SPACE, NamedKey.TAB, NamedKey.ENTER)
                    .get(blank)
                    .key()));
        }
        int symbol = Key.symbolOf(character);
        if (plain.indexOf(character) >= 0) {
            return Optional.of(List.of(new Key(PLACES[plain.indexOf(character)], symbol)));
        }
        if (shifted.indexOf(character) >= 0) {
            return Optional.of(List.of(NamedKey.SHIFT.key(), new Key(PLACES[shifted.indexOf(character)], symbol)));
        }
        int pair = altGrPairs.indexOf(character);
        return pair < 0
                ? Optional.empty()
                : Optional.of(List.of(
                        NamedKey.ALT_GRAPH.key(), new Key(PLACES[plain.indexOf(altGrPairs.charAt(pair - 1))], symbol)));
    }
}
