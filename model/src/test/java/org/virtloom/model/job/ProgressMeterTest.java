package org.virtloom.model.job;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("jobs")
class ProgressMeterTest {
    private final ProgressMeter meter = new ProgressMeter();

    @Test
    void oneReadingHasAShareButNoRate() {
        Progress progress = meter.read(0, 25, 100);
        assertThat(progress.share()).isEqualTo(0.25);
        assertThat(progress.bytesPerSecond()).isNaN();
        assertThat(progress.secondsLeft()).isNaN();
    }

    @Test
    void theRateForgetsWhatIsLongPast() {
        meter.read(0, 0, 10_000);
        meter.read(1000, 5000, 10_000);
        meter.read(6000, 5050, 10_000);
        Progress progress = meter.read(7000, 5060, 10_000);
        assertThat(progress.bytesPerSecond()).isEqualTo(10);
        assertThat(progress.secondsLeft()).isEqualTo(494);
    }

    @Test
    void aCounterThatStartsAgainGivesNoNegativeRate() {
        meter.read(0, 90, 100);
        assertThat(meter.read(1000, 10, 100).bytesPerSecond()).isNaN();
    }

    @Test
    void anUnknownTotalIsNotComplete() {
        assertThat(meter.read(0, 0, 0).share()).isNaN();
    }
}
