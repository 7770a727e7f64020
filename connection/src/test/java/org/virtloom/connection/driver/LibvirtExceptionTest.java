package org.virtloom.connection.driver;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("faults")
class LibvirtExceptionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            39 | true  | unknown procedure: 427
            39 | true  | unbekannte Prozedur: 427
            39 | true  | procédure inconnue : 427
            39 | true  | 未知的流程：427
            8  | true  | invalid argument: unsupported flags (0x40) in function qemuDomainUndefineFlags
            8  | true  | 功能 qemuDomainUndefineFlags 中不支持的标记 (0x40)
            39 | false | packet 40000000 bytes received from server too large, want 33554432
            8  | false | invalid argument: no disk named 'vdz'
            1  | false | unbekannte Prozedur: 427
            """)
    void aCallOrFlagIsKnownToBeMissingInAnyLanguage(int code, boolean missing, String message) {
        assertThat(new LibvirtException(code, message).isUnsupported()).isEqualTo(missing);
    }
}
