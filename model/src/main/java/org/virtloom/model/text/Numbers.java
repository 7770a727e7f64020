package org.virtloom.model.text;

import java.math.BigDecimal;
import java.text.DecimalFormatSymbols;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Parses numbers as users type them in a form. Both a point and a comma can mark decimals, and thousands may be
 * grouped. If a text is ambiguous, the locale's decimal mark decides, or else the user is asked.
 */
public final class Numbers {
    private static final int LONGEST = 40;
    private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}(_\\d{3})+|[1-9]\\d?(_\\d{2})+_\\d{3}");
    private static final char ARABIC_DECIMAL_MARK = '\u066B';
    private static final String GROUP_MARKS = "[\\s\\u00A0\\u202F\\u2009'\\u2019\\u066C]";

    private Numbers() {}

    public static Locale locale() {
        return CurrentLanguage.formats();
    }

    /** The possible values of a text: none, one, or two with the larger first. */
    public static List<BigDecimal> readings(String text, Locale locale) {
        String plain = plain(text);
        if (plain.length() > LONGEST || text.contains("_")) {
            return List.of();
        }
        char own = DecimalFormatSymbols.getInstance(locale).getDecimalSeparator();
        List<BigDecimal> all = Stream.of(
                        reading(plain, '.', ','),
                        reading(plain, ',', '.'),
                        reading(plain, ARABIC_DECIMAL_MARK, '_')
                                .filter(unused -> plain.indexOf(ARABIC_DECIMAL_MARK) >= 0))
                .flatMap(Optional::stream)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
        return all.size() > 1 && plain.indexOf(own) >= 0 ? all.subList(1, 2) : all;
    }

    /** Parses a whole number. It has no decimals, so a point or comma in it can only group thousands. */
    public static Optional<Long> whole(String text) {
        return readings(text, locale()).stream()
                .findFirst()
                .map(BigDecimal::toPlainString)
                .flatMap(
                        digits -> digits.matches("\\d{1,18}") ? Optional.of(Long.parseLong(digits)) : Optional.empty());
    }

    /** Writes with the locale's decimal mark and no grouping, so that the text is not ambiguous. */
    public static String write(BigDecimal number, Locale locale) {
        return number.stripTrailingZeros()
                .toPlainString()
                .replace('.', DecimalFormatSymbols.getInstance(locale).getDecimalSeparator());
    }

    // The digits of any script become ASCII, and the marks that can only group become underscores.
    private static String plain(String text) {
        StringBuilder plain = new StringBuilder();
        text.replaceAll("\\p{Cf}", "")
                .replaceAll("^\\h+|\\h+$", "")
                .strip()
                .replaceAll(GROUP_MARKS, "_")
                .codePoints()
                .forEach(symbol ->
                        plain.appendCodePoint(Character.isDigit(symbol) ? '0' + Character.digit(symbol, 10) : symbol));
        return plain.toString();
    }

    private static Optional<BigDecimal> reading(String plain, char decimalMark, char groupMark) {
        int mark = plain.indexOf(decimalMark);
        String whole = (mark < 0 ? plain : plain.substring(0, mark)).replace(groupMark, '_');
        String decimals = mark < 0 ? "" : plain.substring(mark + 1);
        boolean fits = (whole.matches("\\d*") || GROUPED.matcher(whole).matches())
                && decimals.matches("\\d*")
                && !(whole + decimals).isEmpty();
        return fits
                ? Optional.of(new BigDecimal("0" + whole.replace("_", "") + "." + decimals).stripTrailingZeros())
                : Optional.empty();
    }
}
