package org.virtloom.model.activity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.model.domain.EventKind.ARRIVED;
import static org.virtloom.model.domain.EventKind.BACKUP_DONE;
import static org.virtloom.model.domain.EventKind.CRASHED;
import static org.virtloom.model.domain.EventKind.FAILED;
import static org.virtloom.model.domain.EventKind.IO_ERROR;
import static org.virtloom.model.domain.EventKind.LEFT;
import static org.virtloom.model.domain.EventKind.METADATA;
import static org.virtloom.model.domain.EventKind.PAUSED;
import static org.virtloom.model.domain.EventKind.RESTARTED;
import static org.virtloom.model.domain.EventKind.RESUMED;
import static org.virtloom.model.domain.EventKind.SHUTTING_DOWN;
import static org.virtloom.model.domain.EventKind.STARTED;
import static org.virtloom.model.domain.EventKind.STOPPED;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.Outcome;

@Tag("activity")
class ActivityMergeTest {
    private static final MachineRef WEB = new MachineRef(new UUID(0, 1), "web");
    private static final HostRef HAIL = new HostRef("qemu+ssh://hail/system", "hail");
    private static final HostRef SNOW = new HostRef("qemu+ssh://snow/system", "snow");
    private static final ExpectedEvents START = ExpectedEvents.due(STARTED).or(RESUMED, FAILED);

    private final List<ActivityRecord> records = new ArrayList<>();

    @Test
    void aJobIsOneLineWithItsEventsHoweverManyCopiesHeardThem() {
        job("Start web", Source.COMMAND, 1000, 2000, Outcome.Kind.SUCCEEDED, START);
        for (String writer : List.of("a", "b")) {
            hear(writer, 1900, HAIL, RESUMED);
            hear(writer, 2100, HAIL, STARTED);
        }
        assertThat(lines()).containsExactly("Start web COMMAND");
        assertThat(merged().entries().get(0).durationMillis()).hasValue(1000);
    }

    @Test
    void whatSomeoneElseDoesRightAfterAJobIsNotTakenForPartOfIt() {
        job("Start web", Source.WINDOW, 1000, 2000, Outcome.Kind.SUCCEEDED, START);
        hear(1900, STARTED);
        hear(2050, FAILED);
        hear(2100, RESUMED);
        hear(2110, STARTED);
        assertThat(lines()).containsExactly("Start web WINDOW", "Stopped by a failure ELSEWHERE", "Started ELSEWHERE");
    }

    @Test
    void aLongJobHidesOnlyItsOwnEvents() {
        job("Back up web", Source.SCHEDULE, 0, 900_000, Outcome.Kind.SUCCEEDED, ExpectedEvents.OF_BACKUP);
        job("Back up web", Source.ELSEWHERE, 2000, 901_000, Outcome.Kind.SUCCEEDED, ExpectedEvents.OF_BACKUP);
        hear(60_000, PAUSED);
        hear(899_000, BACKUP_DONE);
        assertThat(lines()).containsExactly("Back up web SCHEDULE", "Paused ELSEWHERE");
    }

    @Test
    void aShutdownLastsUntilTheGuestIsOff() {
        job(
                "Shut down web",
                Source.WINDOW,
                1000,
                1010,
                Outcome.Kind.SUCCEEDED,
                ExpectedEvents.due(SHUTTING_DOWN, STOPPED));
        hear(20_000, METADATA);
        hear(41_000, SHUTTING_DOWN);
        hear(42_000, STOPPED);
        assertThat(lines()).containsExactly("Shut down web WINDOW", "Title, description or tags changed ELSEWHERE");
        assertThat(merged().of(WEB.uuid()).get(0).durationMillis()).hasValue(41_000);
    }

    @Test
    void theSameThingTwiceIsTwoLinesAndAStormOfErrorsIsOne() {
        for (String writer : List.of("a", "b")) {
            hear(writer, 100, HAIL, PAUSED);
            hear(writer, 200, HAIL, RESUMED);
            hear(writer, 300, HAIL, PAUSED);
        }
        LongStream.range(1, 30).forEach(minute -> hear(minute * 60_000, IO_ERROR));
        assertThat(lines())
                .containsExactly(
                        "Paused ELSEWHERE", "Resumed ELSEWHERE", "Paused ELSEWHERE", "Disk I/O error ELSEWHERE");
    }

    @Test
    void aMachineIsFollowedToItsNextHost() {
        job("Migrate web", Source.WINDOW, 0, 9000, Outcome.Kind.SUCCEEDED, ExpectedEvents.OF_DOMAIN_JOB);
        hear("a", 500, SNOW, ARRIVED);
        hear(8000, PAUSED);
        hear("a", 8500, SNOW, RESUMED);
        hear(8900, LEFT);
        hear("a", 60_000, SNOW, CRASHED);
        assertThat(lines()).containsExactly("Migrate web WINDOW", "Crashed ELSEWHERE");
        assertThat(merged().of(WEB.uuid()).get(0).hosts()).containsExactly(HAIL, SNOW);
    }

    @Test
    void aFoundChangeIsALineOnlyIfNothingElseTellsOfIt() {
        job("Start web", Source.COMMAND, 5000, 6000, Outcome.Kind.SUCCEEDED, START);
        find("a", 1000, 100_000, STARTED);
        find("a", 200_000, 300_000, CRASHED);
        find("b", 200_100, 320_000, CRASHED);
        hear("b", 500_000, HAIL, STARTED);
        find("a", 400_000, 600_000, STARTED);
        find("a", 700_000, 800_000, RESTARTED);
        assertThat(lines())
                .containsExactly(
                        "Start web COMMAND",
                        "Crashed NOT_CONNECTED",
                        "Started ELSEWHERE",
                        "Stopped and started again NOT_CONNECTED");
    }

    @ParameterizedTest
    @CsvSource({
        "3,RUNNING,BOOTED,-1,SHUT_OFF,CRASHED,CRASHED",
        "-1,SHUT_OFF,SHUT_DOWN,-1,SHUT_OFF,CRASHED,CRASHED",
        "3,RUNNING,BOOTED,-1,SHUT_OFF,UNKNOWN,STOPPED",
        "3,RUNNING,BOOTED,4,RUNNING,BOOTED,RESTARTED",
        "-1,SHUT_OFF,UNKNOWN,4,RUNNING,BOOTED,STARTED",
        "3,RUNNING,BOOTED,3,PAUSED,IO_ERROR,IO_ERROR",
        "3,PAUSED,USER,3,RUNNING,UNPAUSED,RESUMED",
        "-1,SHUT_OFF,CRASHED,-1,SHUT_OFF,UNKNOWN,",
        "-1,SHUT_OFF,CRASHED,-1,SHUT_OFF,CRASHED,",
        "3,RUNNING,BOOTED,3,RUNNING,UNKNOWN,"
    })
    void twoStatesTellWhatHappenedBetweenThem(ArgumentsAccessor row) {
        assertThat(FoundChanges.between(known(row, 0), known(row, 3)))
                .extracting(FoundChanges.Found::kind)
                .isEqualTo(Stream.ofNullable(row.get(6, EventKind.class)).toList());
    }

    @Test
    void aCrashStaysOpenWhenTheHostRestartsTheGuestAndNotWhenAPersonDoes() {
        hear(1000, CRASHED);
        hear(1800, STARTED);
        assertThat(OpenTroubles.ofMachines(merged(), 0))
                .extracting(ActivityEntry::millis)
                .containsExactly(1000L);
        hear(90_000, CRASHED);
        hear(150_000, STARTED);
        assertThat(OpenTroubles.ofMachines(merged(), 0)).isEmpty();
    }

    @Test
    void aFailedBackupIsOpenUntilTheNextSucceeds() {
        job("Back up web", Source.COMMAND, 0, 10, Outcome.Kind.FAILED, ExpectedEvents.OF_BACKUP);
        job("Back up web", Source.WINDOW, 100_000, 100_010, Outcome.Kind.CANCELLED, ExpectedEvents.OF_BACKUP);
        assertThat(OpenTroubles.failedBackups(merged(), 0))
                .extracting(ActivityEntry::source)
                .containsExactly(Source.COMMAND);
        hear(200_000, BACKUP_DONE);
        assertThat(OpenTroubles.failedBackups(merged(), 0)).isEmpty();
    }

    private static Map<UUID, KnownMachine> known(ArgumentsAccessor row, int from) {
        return Map.of(
                WEB.uuid(),
                new KnownMachine(
                        WEB.uuid(),
                        "web",
                        row.getInteger(from),
                        new DomainStatus(row.get(from + 1, DomainState.class), row.get(from + 2, StateReason.class))));
    }

    private Activity merged() {
        return new ActivityMerge().of(records);
    }

    private List<String> lines() {
        return merged().of(WEB.uuid()).stream()
                .map(entry -> entry.title() + " " + entry.source())
                .toList();
    }

    private void hear(long millis, EventKind kind) {
        hear("a", millis, HAIL, kind);
    }

    private void hear(String writer, long millis, HostRef host, EventKind kind) {
        records.add(new EventRecord(
                "e" + records.size(), writer, millis, OptionalLong.empty(), host, Optional.of(WEB), kind, ""));
    }

    private void find(String writer, long since, long millis, EventKind kind) {
        records.add(new EventRecord(
                "f" + records.size(), writer, millis, OptionalLong.of(since), HAIL, Optional.of(WEB), kind, ""));
    }

    private void job(String title, Source source, long from, long to, Outcome.Kind outcome, ExpectedEvents events) {
        records.add(new JobRecord(
                "j" + records.size(),
                source.name(),
                source,
                "",
                from,
                to,
                List.of(HAIL),
                Optional.of(WEB),
                title,
                events.equals(ExpectedEvents.OF_BACKUP),
                Optional.of(outcome),
                "",
                Map.of(WEB.uuid(), events)));
    }
}
