package org.virtloom.model.check;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

class FindingTest {

    @Test
    void anAcceptanceOutlastsDriftingSizesButNotOtherArguments() {
        Finding.Identity accepted = tight("hail", 4L << 30).identity();

        assertThat(tight("hail", 3L << 20).identity()).isEqualTo(accepted);
        assertThat(tight("sleet", 4L << 30).identity()).isNotEqualTo(accepted);
        assertThat(tight("2 GiB", 1).identity()).isNotEqualTo(tight("4 GiB", 1).identity());
    }

    private static Finding tight(String pool, long free) {
        return Finding.of(
                "space-short",
                Verdict.WARNING,
                Text.sentences(
                        Text.verbatim("Careful."),
                        Text.of("creation.noRoom", new Size(8L << 30), pool, new Size(free))));
    }
}
