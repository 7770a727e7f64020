package org.virtloom.model.conf;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads strings in the text form of GVariant, which is what gsettings and dconf print. */
public final class VariantText {
    private static final Pattern STRING = Pattern.compile("'((?:[^'\\\\]++|\\\\.)*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|U(000\\p{XDigit}{5})|(.))");
    private static final String LETTERS = "abfnrtv";
    private static final String CONTROLS = "\007\b\f\n\r\t\013";

    private VariantText() {}

    /** Returns the strings of an array, or the single string of a plain value. */
    public static List<String> strings(String printed) {
        return STRING.matcher(printed)
                .results()
                .map(found -> requireNonNullElse(found.group(1), found.group(2)))
                .map(text -> ESCAPE.matcher(text).replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape))))
                .toList();
    }

    private static String unescaped(MatchResult escape) {
        if (escape.group(3) == null) {
            return Character.toString(Integer.parseInt(requireNonNullElse(escape.group(1), escape.group(2)), 16));
        }
        int letter = LETTERS.indexOf(escape.group(3));
        return letter < 0 ? escape.group(3) : CONTROLS.substring(letter, letter + 1);
    }
}
