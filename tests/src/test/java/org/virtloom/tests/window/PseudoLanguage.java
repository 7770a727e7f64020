package org.virtloom.tests.window;

import java.util.Locale;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.text.Language;

/**
 * English made two fifths longer, with marks around all that comes from a bundle: "Start %s" becomes "‹Start ö›web-1".
 */
final class PseudoLanguage {
    static final Language LANGUAGE = new Language(Locale.ENGLISH, "Pseudo", "one: n = 1", PseudoLanguage::bundle);

    private static final Pattern BETWEEN_PLACEHOLDERS = Pattern.compile("(%(?:\\d\\$)?,?[sdn%])|([^%]+)");
    private static final double GROWTH = 0.4;
    private static final int WORD = 7;

    private PseudoLanguage() {}

    /** The English again. Any other text stays as it is. */
    static String plain(String text) {
        return text.replaceAll("‹|(ö[ö ]*)?›", "");
    }

    /** The parts that are from no bundle. */
    static String unmarked(String text) {
        return text.replaceAll("‹[^‹›]*›", " ");
    }

    private static Properties bundle(String name) {
        Properties longer = new Properties();
        Language.ENGLISH
                .bundle(name)
                .forEach((key, text) -> longer.put(
                        key,
                        BETWEEN_PLACEHOLDERS
                                .matcher((String) text)
                                .replaceAll(part -> Matcher.quoteReplacement(
                                        part.group(1) == null ? marked(part.group()) : part.group()))));
        return longer;
    }

    private static String marked(String words) {
        if (words.chars().noneMatch(Character::isLetter)) {
            return words;
        }
        StringBuilder longer = new StringBuilder("‹").append(words);
        // The two marks are part of the growth.
        for (int added = 1; added <= words.length() * GROWTH - 2; added++) {
            longer.append(added % WORD == 0 ? ' ' : 'ö');
        }
        return longer.append('›').toString();
    }
}
