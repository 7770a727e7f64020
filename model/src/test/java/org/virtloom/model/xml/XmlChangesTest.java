package org.virtloom.model.xml;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class XmlChangesTest {
    private static final String BEFORE =
            "<domain><memory unit='KiB'>1024</memory><devices><disk dev='a'/></devices></domain>";
    private static final String WANTED =
            "<domain><memory unit='MiB'>2</memory><devices><disk dev='a'/><disk dev='b'/></devices></domain>";

    @Test
    void aChangeShowsAlthoughTheDaemonHasRewrittenIt() {
        assertThat(
                        XmlChanges.showsIn(
                                BEFORE,
                                WANTED,
                                "<domain><memory unit='KiB'>2048</memory><devices><disk dev='a'/><disk dev='b' bus='x'/><controller/></devices></domain>"))
                .isTrue();
    }

    @Test
    void neitherAPartOfItNorAnotherChangeCounts() {
        assertThat(List.of(
                        BEFORE,
                        BEFORE.replace("1024", "2048"),
                        WANTED.replace("'MiB'>2", "'KiB'>1024"),
                        BEFORE.replace("<devices>", "<title>t</title><devices>")))
                .noneMatch(after -> XmlChanges.showsIn(BEFORE, WANTED, after));
    }
}
