package org.virtloom.model.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes comma-separated values so that a spreadsheet does not misread them. */
public final class Csv {
    private static final int DECIMALS = 3;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    // Spreadsheets run text that starts like this as a formula, even in quotes.
    private static final Pattern FORMULA =
            Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20]");

    private Csv() {}

    /** The cells of each row must have been formatted by the other methods of this class. */
    public static String of(List<String> headings, Stream<List<String>> rows) {
        return Stream.concat(Stream.of(headings.stream().map(Csv::text).toList()), rows)
                .map(row -> String.join(",", row) + "\r\n")
                .collect(Collectors.joining());
    }

    public static String text(String text) {
        return "\"" + (FORMULA.matcher(text).lookingAt() ? "'" : "") + text.replace("\"", "\"\"") + "\"";
    }

    /** Empty for no data. */
    public static String number(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(DECIMALS, RoundingMode.HALF_EVEN)
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }

    public static String time(long epochMillis) {
        return TIME.format(Instant.ofEpochMilli(epochMillis));
    }
}
