package org.virtloom.model.stats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.virtloom.model.text.Csv;
import org.virtloom.model.text.Text;

/** A machine's history as comma-separated values: a row for each moment, a column for each series. */
public final class HistoryCsv {
    private HistoryCsv() {}

    public static String of(String machine, Map<Series, List<Point>> columns) {
        List<String> heading = new ArrayList<>(List.of(
                Text.of("performance.csv.time").toString(),
                Text.of("performance.csv.machine").toString()));
        Map<Long, Map<Series, Double>> rows = new TreeMap<>();
        columns.forEach((series, points) -> {
            heading.add(heading(series).toString());
            points.forEach(point -> rows.computeIfAbsent(point.epochMillis(), unused -> new HashMap<>())
                    .put(series, point.value()));
        });
        return Csv.of(
                heading,
                rows.entrySet().stream()
                        .map(row -> Stream.concat(
                                        Stream.of(Csv.time(row.getKey()), Csv.text(machine)),
                                        columns.keySet().stream()
                                                .map(series -> Csv.number(
                                                        row.getValue().getOrDefault(series, Double.NaN))))
                                .toList()));
    }

    private static Text heading(Series series) {
        Text ofDevice = Text.named("performance.column", series.metric(), series.device());
        return series.device().isEmpty()
                ? Text.named("performance.totalColumn", series.metric()).orElse(ofDevice)
                : ofDevice;
    }
}
