package org.virtloom.model.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class PlanTest {
    private static final UUID WEB = new UUID(0, 1);
    private static final Plan PLAN = new Plan(
            "a",
            "a",
            Plan.Kind.BACKUP,
            List.of("hail", "snow"),
            new Plan.All(),
            List.of(),
            new Schedule.EveryHours(1),
            "/backups",
            Retention.ofLast(1),
            false,
            "",
            false,
            Instant.EPOCH);

    @Test
    void aMachineIsFollowedFromHostToHostUntilItIsOnOneOfThePlans() {
        Plan away = move(PLAN, "hail", "rain", true);
        assertThat(away.moved()).containsExactly(new Plan.Moved(WEB, "web", "hail", "rain"));
        assertThat(away.reaches("rain"::equals)).isTrue();

        Plan further = move(away, "rain", "fog", false);
        assertThat(further.moved()).containsExactly(new Plan.Moved(WEB, "web", "hail", "fog"));
        assertThat(move(further, "fog", "snow", true)).isEqualTo(PLAN);
    }

    @Test
    void otherMovesChangeNothing() {
        assertThat(move(PLAN, "hail", "snow", true)).isEqualTo(PLAN);
        assertThat(move(PLAN, "rain", "fog", true)).isEqualTo(PLAN);
        assertThat(move(PLAN, "hail", "rain", false)).isEqualTo(PLAN);
    }

    private static Plan move(Plan plan, String from, String to, boolean selected) {
        return plan.after(new Plan.Moved(WEB, "web", from, to), selected, String::equals);
    }
}
