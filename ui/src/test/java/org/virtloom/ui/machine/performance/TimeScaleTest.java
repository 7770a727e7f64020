package org.virtloom.ui.machine.performance;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("performance")
class TimeScaleTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0        | 0 ms/s    | 10 µs/s
            250000   | 250 µs/s  | 400 µs/s
            999900   | 1 ms/s    | 1 ms/s
            12400000 | 12 ms/s   | 20 ms/s
            """)
    void shortTimesAreNotRoundedToNothing(double nanos, String text, String top) {
        Scale scale = Scale.NANOS_PER_SECOND;
        assertThat(scale.format(nanos)).isEqualTo(text);
        assertThat(scale.format(scale.ceiling(nanos))).isEqualTo(top);
    }
}
