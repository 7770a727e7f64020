package org.virtloom.model.conf;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("switching")
class VariantTextTest {
    @Test
    void bothQuotesAndAllEscapesAreRead() {
        assertThat(VariantText.strings("['a, b', \"it's\", 'x\\\\y\\'\"$1', 'gr\\u00f6\\U0001f600\\t', '']\n"))
                .containsExactly("a, b", "it's", "x\\y'\"$1", "grö😀\t", "");
    }

    @Test
    void anEmptyArrayHasNoStrings() {
        assertThat(VariantText.strings("@as []\n")).isEmpty();
    }
}
