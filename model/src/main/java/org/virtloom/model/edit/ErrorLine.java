package org.virtloom.model.edit;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.TextDiff;

/**
 * Finds the line of an XML error. libvirt gives one only for syntax errors; otherwise it is guessed from the message.
 */
public final class ErrorLine {
    private static final Pattern STATED = Pattern.compile("(?:^line |\\(domain_definition\\):)(\\d{1,9}):");
    private static final Pattern CLUE = Pattern.compile("'([^']+)'|(?:[Ee]lement|attribute) ([\\w:.-]+)");

    private ErrorLine() {}

    /** libvirt's message, prefixed with the number of the line that it is about. */
    public static Text pointTo(String message, String original, String written) {
        return Text.of(
                "xml.atLine",
                locate(message, original, written),
                message.strip().replace('\n', ' '));
    }

    /** The line number in a text that {@link #pointTo} made; 0 for any other text. */
    public static int in(Text text) {
        return text.is("xml.atLine") ? (int) text.arguments().get(0) : 0;
    }

    /**
     * A line of {@code written}, counted from 1: a changed one that the message points to, else the first changed one.
     */
    public static int locate(String message, String original, String written) {
        Matcher stated = STATED.matcher(message);
        if (stated.find()) {
            return Integer.parseInt(stated.group(1));
        }
        List<String> lines = written.lines().toList();
        List<Integer> touched = TextDiff.touchedLines(original, written).stream()
                .filter(line -> line <= lines.size())
                .toList();
        List<Pattern> clues = CLUE.matcher(message)
                .results()
                .map(clue -> Pattern.compile("(?<![\\w-])"
                        + Pattern.quote(clue.group(1) == null ? clue.group(2) : clue.group(1)) + "(?![\\w-])"))
                .toList();
        return touched.stream()
                .max(Comparator.comparingLong(line -> clues.stream()
                        .filter(clue -> clue.matcher(lines.get(line - 1)).find())
                        .count()))
                .orElse(1);
    }
}
