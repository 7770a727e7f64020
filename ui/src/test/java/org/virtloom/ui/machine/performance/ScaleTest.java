package org.virtloom.ui.machine.performance;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("performance")
class ScaleTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            BYTES                 | 0          | 0 B        | 2 KiB
            BYTES                 | 201326592  | 192 MiB    | 192 MiB
            BYTES                 | 1048575    | 1 MiB      | 1 MiB
            BYTES_PER_SECOND      | 1572864    | 1.5 MiB/s  | 2 MiB/s
            OPERATIONS_PER_SECOND | 1234       | 1,234 IOPS | 2,000 IOPS
            PERCENT               | 3.14       | 3.1 %      | 100 %
            """)
    void figuresHaveUnitsAndAxesEndOnRoundOnes(Scale scale, double value, String text, String top) {
        assertThat(scale.format(value)).isEqualTo(text);
        assertThat(scale.format(scale.ceiling(value))).isEqualTo(top);
        assertThat(scale.format(Double.NaN)).isEqualTo("–");
    }
}
