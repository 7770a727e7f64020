package org.virtloom.model.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("faults")
class RedactionTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "<graphics passwd='se cret'/>",
                "passwd=\"cret",
                "Password = cret",
                "qemu+ssh://me:cret@hail.invalid/system"
            })
    void aLogKeepsNoSecret(String line) {
        assertThat(Redaction.withoutSecrets("before " + line + "\nafter"))
                .doesNotContain("cret")
                .startsWith("before")
                .endsWith("\nafter");
    }
}
