package org.virtloom.model.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.text.InputException;

@Tag("editing")
class CpuSetTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0-3,^2,8|0-1,3,8|0b01", "^1, 0 - 2|0-2|07", "9|9|0002"})
    void textAndBitmapAgree(String text, String canonical, String map) throws InputException {
        assertThat(CpuSet.parse(text)).hasToString(canonical);
        assertThat(HexFormat.of().formatHex(CpuSet.parse(text).toMap())).isEqualTo(map);
    }

    @ParameterizedTest
    @ValueSource(strings = {"3-1", "a", "1,", "^1-2", "0,^0", "0-99999", "-1"})
    void nonsenseIsRefused(String text) {
        assertThatThrownBy(() -> CpuSet.parse(text)).isInstanceOf(InputException.class);
    }
}
