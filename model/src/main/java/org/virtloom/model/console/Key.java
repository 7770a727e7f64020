package org.virtloom.model.console;

import java.util.Set;
import java.util.stream.Stream;

/**
 * A key of the guest's keyboard.
 *
 * @param code its physical position, as QEMU numbers it: the XT scan code, with bit 7 for an E0 prefix; 0 when unknown
 * @param symbol its X keysym, for servers that do not accept scan codes; 0 when unknown
 */
public record Key(int code, int symbol) {
    private static final int UNICODE_SYMBOLS = 0x0100_0000;
    // Up to this value, Linux key codes are the same as XT scan codes.
    private static final int LAST_SHARED_CODE = 88;
    private static final int[][] LINUX_CODES = {
        {89, 0x73},
        {92, 0x79},
        {93, 0x70},
        {94, 0x7b},
        {96, 0x9c},
        {97, 0x9d},
        {98, 0xb5},
        {99, 0x54},
        {100, 0xb8},
        {102, 0xc7},
        {103, 0xc8},
        {104, 0xc9},
        {105, 0xcb},
        {106, 0xcd},
        {107, 0xcf},
        {108, 0xd0},
        {109, 0xd1},
        {110, 0xd2},
        {111, 0xd3},
        {113, 0xa0},
        {114, 0xae},
        {115, 0xb0},
        {117, 0x59},
        {119, 0xc6},
        {121, 0x7e},
        {122, 0x72},
        {123, 0x71},
        {124, 0x7d},
        {125, 0xdb},
        {126, 0xdc},
        {127, 0xdd}
    };
    // Ctrl, Shift, Alt and Super, left and right.
    private static final Set<Integer> MODIFIERS = Set.of(0x1d, 0x9d, 0x2a, 0x36, 0x38, 0xb8, 0xdb, 0xdc);

    public static int symbolOf(int character) {
        return character <= 0xff ? character : UNICODE_SYMBOLS + character;
    }

    /** The scan code for a Linux input event code; 0 for a key that QEMU's keyboard lacks. */
    public static int codeOfLinuxKey(int linuxCode) {
        if (linuxCode <= LAST_SHARED_CODE) {
            return Math.max(0, linuxCode);
        }
        return Stream.of(LINUX_CODES)
                .filter(pair -> pair[0] == linuxCode)
                .mapToInt(pair -> pair[1])
                .findFirst()
                .orElse(0);
    }

    public boolean isModifier() {
        return MODIFIERS.contains(code);
    }

    /** Caps Lock or Num Lock. */
    public boolean isLock() {
        return code == 0x3a || code == 0x45;
    }
}
