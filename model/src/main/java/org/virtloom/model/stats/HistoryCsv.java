package org.virtloom.model.stats;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.virtloom.model.text.Messages;

/** A machine's history as comma-separated values: a row for each moment, a column for each series. */
public final class HistoryCsv {
    private static final int DECIMALS = 3;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    // Spreadsheets run what starts like this as a formula, even in quotes.
    private static final Pattern FORMULA =
            Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20]");

    private HistoryCsv() {}

    /** A metric that was never reported gets no column. */
    public static String of(String machine, History history, List<Metric> metrics, long fromEpochMillis) {
        Map<Series, List<Point>> columns = history.columns(metrics, fromEpochMillis);
        List<String> heading = new ArrayList<>(
                List.of(text(Messages.get("performance.csv.time")), text(Messages.get("performance.csv.machine"))));
        Map<Long, Map<Series, Double>> rows = new TreeMap<>();
        columns.forEach((series, points) -> {
            heading.add(text(Messages.of("performance.column", series.metric(), series.device())));
            points.forEach(point -> rows.computeIfAbsent(point.epochMillis(), unused -> new HashMap<>())
                    .put(series, point.value()));
        });
        StringBuilder csv = new StringBuilder(String.join(",", heading)).append("\r\n");
        rows.forEach((epochMillis, row) -> {
            csv.append(TIME.format(Instant.ofEpochMilli(epochMillis)))
                    .append(',')
                    .append(text(machine));
            columns.keySet().forEach(series -> csv.append(',').append(number(row.getOrDefault(series, Double.NaN))));
            csv.append("\r\n");
        });
        return csv.toString();
    }

    private static String text(String text) {
        return "\"" + (FORMULA.matcher(text).lookingAt() ? "'" : "") + text.replace("\"", "\"\"") + "\"";
    }

    private static String number(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(DECIMALS, RoundingMode.HALF_EVEN)
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }
}
