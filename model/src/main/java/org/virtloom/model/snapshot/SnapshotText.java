package org.virtloom.model.snapshot;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** The names and descriptions that snapshots can have. */
public final class SnapshotText {
    // The name is used as a file name, with a suffix added.
    private static final int LONGEST_NAME_BYTES = 200;

    private SnapshotText() {}

    /** The stem followed by a number higher than that of any existing snapshot with this stem. */
    public static String freshName(String stem, SnapshotTree tree) {
        long highest = tree.all().stream()
                .map(Snapshot::name)
                .filter(name -> name.matches(Pattern.quote(stem) + "-\\d{1,15}"))
                .mapToLong(name -> Long.parseLong(name.substring(stem.length() + 1)))
                .max()
                .orElse(0);
        return stem + "-" + (highest + 1);
    }

    public static void checkName(String name, SnapshotKind kind, SnapshotTree tree) throws InputException {
        if (name.isEmpty()) {
            throw new InputException(Text.of("common.required"));
        }
        if (name.contains("/") || name.startsWith(".") || name.chars().anyMatch(Character::isISOControl)) {
            throw new InputException(Text.of("snapshots.name.path"));
        }
        checkDescription(name);
        if (name.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME_BYTES) {
            throw new InputException(Text.of("snapshots.name.long", LONGEST_NAME_BYTES));
        }
        if (tree.named(name).isPresent()) {
            throw new InputException(Text.of("snapshots.name.taken"));
        }
        if (!kind.isExternal() && looksLikeAnId(name)) {
            throw new InputException(Text.of("snapshots.name.number"));
        }

        if (!kind.isExternal() && breaksQuoting(name)) {
            throw new InputException(Text.of("snapshots.name.quote"));
        }
    }

    /** XML has no way to hold most control characters. */
    public static void checkDescription(String text) throws InputException {
        if (text.codePoints()
                .anyMatch(point -> (point < ' ' && point != '\n' && point != '\t' && point != '\r')
                        || Character.getType(point) == Character.SURROGATE
                        || point == 0xFFFE
                        || point == 0xFFFF)) {
            throw new InputException(Text.of("snapshots.name.control"));
        }
    }

    /** A qcow2 image numbers its snapshots, and QEMU matches a name against these ids before the names. */
    static boolean looksLikeAnId(String name) {
        return name.matches("[1-9]\\d{0,5}");
    }

    /** libvirt hands the name to QEMU's monitor unescaped, and then reports success though nothing was saved. */
    static boolean breaksQuoting(String name) {
        return name.contains("\"") || name.contains("\\");
    }
}
