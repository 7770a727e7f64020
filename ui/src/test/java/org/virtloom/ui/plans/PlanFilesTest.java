package org.virtloom.ui.plans;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.plan.Schedule;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.InputException;

@Tag("plans")
class PlanFilesTest {
    private static final String BY_HAND = """
            {"version": 1, "plans": [{"id": "n1", "name": "Nightly", "kind": "backup", "hosts": ["hail"],
              "machines": {"search": "tag:prod"}, "when": {"time": "02:00"}, "folder": "/srv/backups", "keep": {"daily": 7}}]}
            """;
    private static final Plan PLAN = new Plan(
            "n1",
            "Nightly",
            Plan.Kind.BACKUP,
            List.of("hail"),
            new Plan.Search("tag:prod"),
            List.of(),
            new Schedule.OnDays(Set.of(DayOfWeek.values()), LocalTime.of(2, 0)),
            "/srv/backups",
            new Retention(0, 7, 0, 0),
            false,
            "",
            false,
            Instant.EPOCH);

    @TempDir
    Path folder;

    @Test
    void plansSurviveTheirFile() throws IOException, InputException {
        Plan other = new Plan(
                "s",
                "\"größe\"",
                Plan.Kind.SNAPSHOT,
                List.of("a", "b"),
                new Plan.Chosen(Map.of(new UUID(0, 1), "web")),
                List.of(new Plan.Moved(new UUID(0, 1), "web", "a", "c")),
                new Schedule.EveryHours(6),
                "",
                Retention.ofLast(3),
                true,
                "mail <x",
                true,
                Instant.parse("2030-01-01T00:00:00Z"));
        Files.writeString(files().plansFile(), BY_HAND);

        files().change(all -> List.of(all.get(0), other));

        assertThat(files().plans()).containsExactly(PLAN, other);
    }

    @Test
    void aFileThatIsNotUnderstoodIsNamedAndNeverWritten() throws IOException {
        for (List<String> slip : List.of(
                List.of("1,", "2,", "newer"),
                List.of("daily", "dayly", "dayly"),
                List.of("7}", "-1}", "daily"),
                List.of("7}", "0}", "keep"),
                List.of("tag:prod", "tag:", "search"),
                List.of("02:00", "25:00", "time"),
                List.of("n1", "command", "id"),
                List.of("n1", "../x", "id"),
                List.of("[\"hail\"]", "\"hail\"", "hosts"),
                List.of("]}", "", "Line"))) {
            String text = BY_HAND.replace(slip.get(0), slip.get(1));
            Files.writeString(files().plansFile(), text);

            assertThatThrownBy(() -> files().change(all -> all))
                    .as(text)
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("plans.json", slip.get(2));
            assertThat(files().plansFile()).hasContent(text);
        }
    }

    @Test
    void damagedRunsAreSetAside() throws IOException, InputException {
        Files.writeString(files().runsFile(), "{\"version\": 1, \"pla");
        PlanRun run = new PlanRun(
                Instant.EPOCH,
                false,
                List.of(new PlanRun.Result("hail", "web", Optional.of(new UUID(0, 1)), true, "Done.")));
        assertThat(files().histories()).isEmpty();

        files().note(PLAN, run);

        assertThat(files().histories()).isEqualTo(Map.of("n1", new PlanHistory(List.of(run))));
        assertThat(folder).isDirectoryContaining("glob:**.damaged-*");
    }

    private PlanFiles files() {
        return new PlanFiles(new AppFolders(folder, folder, folder));
    }
}
