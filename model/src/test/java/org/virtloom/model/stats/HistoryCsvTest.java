package org.virtloom.model.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("performance")
class HistoryCsvTest {
    private static final Series CPU = Series.total(Metric.CPU);

    private final History history = new History();

    @Test
    void gapsAreEmptyAndNumbersArePlainInAnyLocale() {
        Series disk = new Series(Metric.DISK_READ_BYTES, "v\"d,a");
        history.add(new Sample(500, Map.of(CPU, 1.0)));
        history.add(new Sample(1000, Map.of(CPU, 12.3, disk, 68719476736.0)));
        history.interrupt();
        history.add(new Sample(3000, Map.of(CPU, 0.0)));
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("ar-EG"));
        try {
            assertThat(HistoryCsv.of(
                            "größe",
                            history.columns(List.of(Metric.CPU, Metric.MEMORY_USED, Metric.DISK_READ_BYTES), 1000)))
                    .isEqualTo("""
                            "Time","Machine","CPU used (%)","Disk v""d,a read (B/s)"\r
                            1970-01-01T00:00:01.000Z,"größe",12.3,68719476736\r
                            1970-01-01T00:00:01.001Z,"größe",,\r
                            1970-01-01T00:00:03.000Z,"größe",0,\r
                            """);
        } finally {
            Locale.setDefault(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-dash", "@SUM(A1)", "\tx", "\rx", "  =1", "＝1"})
    void aNameIsNeverAFormula(String name) {
        history.add(new Sample(1000, Map.of(CPU, 1.0)));
        assertThat(HistoryCsv.of(name, history.columns(List.of(Metric.CPU), 0))).endsWith(",\"'" + name + "\",1\r\n");
    }

    @ParameterizedTest
    @EnumSource(Metric.class)
    void latencyErrorsAndDropsHaveNoHistoryAndAllElseHasAColumn(Metric metric) {
        history.add(new Sample(1000, Map.of(new Series(metric, "x"), 5.0)));
        history.interrupt();
        boolean onlyLatest = metric.name().matches("DISK_.*_NANOS|NETWORK_.*_(ERRORS|DROPS)");
        assertThat(history.devices(metric)).hasSize(onlyLatest ? 0 : 1);
        assertThat(HistoryCsv.of("a", history.columns(List.of(metric), 0)).lines())
                .hasSize(onlyLatest ? 1 : 3);
    }
}
