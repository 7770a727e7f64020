package org.virtloom.model.migration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.StateReason;

@Tag("migration")
class GuestLocationTest {
    @ParameterizedTest
    @CsvSource({
        "MADE,       absent,   running,  DESTINATION, is now on west",
        "MADE,       silent,   running,  DESTINATION, Never resume that one",
        "NOT_ASKED,  running,  silent,   SOURCE,      west does not answer",
        "REFUSED,    running,  absent,   SOURCE,      stayed on east",
        "UNANSWERED, waiting,  running,  DESTINATION, Never resume that one",
        "UNANSWERED, waiting,  absent,   SOURCE,      paused for the migration",
        "UNANSWERED, waiting,  silent,   UNKNOWN,     Do not resume or start it on east",
        "UNANSWERED, waiting,  waiting,  UNKNOWN,     It is not known",
        "UNANSWERED, waiting,  off,      UNKNOWN,     It is not known",
        "UNANSWERED, running,  running,  BOTH,        runs on both hosts",
        "UNANSWERED, postCopy, postCopy, SPLIT,       Do not force either off"
    })
    void followsFromWhatTheHostsReport(
            GuestLocation.Handover handover, String east, String west, GuestLocation.Place place, String words) {
        GuestLocation whereabouts =
                new GuestLocation(new Move().options, handover, seen("east", east), seen("west", west));
        assertThat(whereabouts.place()).isEqualTo(place);
        assertThat(whereabouts.words("web").toString()).contains(words);
    }

    private static HostReport seen(String host, String how) {
        Move move = new Move();
        switch (how) {
            case "waiting" -> move.status = new DomainStatus(DomainState.PAUSED, StateReason.MIGRATING);
            case "postCopy" -> move.status = new DomainStatus(DomainState.PAUSED, StateReason.POST_COPY_FAILED);
            case "off" -> move.shutOff();
            default -> {}
        }
        return how.equals("silent")
                ? HostReport.silent(host)
                : new HostReport(host, true, Optional.of(move.domain()).filter(unused -> !how.equals("absent")));
    }
}
