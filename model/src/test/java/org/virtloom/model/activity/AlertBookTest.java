package org.virtloom.model.activity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("activity")
class AlertBookTest {
    private static final long MINUTE = 60_000;

    @Test
    void anAlertIsNewsOnceAndAgainAfterItHasEnded() {
        AlertBook book = AlertBook.EMPTY.raise(List.of(crashAt(0)), MINUTE);
        assertThat(book.isNews(crashAt(MINUTE)))
                .as("its event, after its state")
                .isFalse();
        assertThat(book.end(Set.of("crash")).isNews(crashAt(0))).isTrue();
    }

    @Test
    void aRepeatIsNewsAfterAWhileOrOnceDismissed() {
        AlertBook book = AlertBook.EMPTY.raise(List.of(crashAt(MINUTE)), MINUTE);
        assertThat(book.isNews(crashAt(2 * MINUTE))).isFalse();
        assertThat(book.isNews(crashAt(20 * MINUTE))).isTrue();
        AlertBook dismissed = book.withDismissed(List.of(crashAt(MINUTE)), true, MINUTE);
        assertThat(dismissed.isDismissed(crashAt(MINUTE))).isTrue();
        assertThat(dismissed.isDismissed(crashAt(2 * MINUTE))).isFalse();
    }

    @Test
    void aNewRunEndsOnlyWhatItCanSeeToBeOver() {
        AlertBook book = AlertBook.EMPTY.raise(List.of(crashAt(0)), MINUTE);
        assertThat(book.endEarlier(Set.of("pools"), Set.of(), 2 * MINUTE)).isEqualTo(book);
        assertThat(book.endEarlier(Set.of("machines"), Set.of("crash"), 2 * MINUTE))
                .isEqualTo(book);
        assertThat(book.endEarlier(Set.of("machines"), Set.of(), 0))
                .as("another copy's news")
                .isEqualTo(book);
        assertThat(book.endEarlier(Set.of("machines"), Set.of(), 2 * MINUTE)).isEqualTo(AlertBook.EMPTY);
    }

    private static Alert crashAt(long millis) {
        return new Alert("crash", "machines", millis, true);
    }
}
