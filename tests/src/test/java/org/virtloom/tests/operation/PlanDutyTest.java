package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.snapshot.RotateSnapshots;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.connection.query.SnapshotQueries;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.plan.Schedule;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.ui.plans.PlanConnections;
import org.virtloom.ui.plans.PlanDuty;
import org.virtloom.ui.plans.PlanStore;
import org.virtloom.ui.plans.UnsavedPlans;

/** Plans over months, on the built-in driver and a clock that jumps. */
@Tag("plans")
class PlanDutyTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    private static final String HOST = "test:///default";
    /** Daylight saving begins on the last day of March. */
    private static final LocalDate FIRST_DAY = LocalDate.of(2030, 2, 1);

    private final Testbed bed = Testbed.simulated();
    private final Instant trueTime = bed.scheduler.now();
    private final PlanStore store = new UnsavedPlans();
    private final List<PlanRun> alarms = new CopyOnWriteArrayList<>();
    private final TestHost host = bed.first();
    private final Environment environment = Drivers.environment(bed.home, Map.of());
    private final PlanDuty duty = new PlanDuty(
            store,
            bed.scheduler,
            ZONE,
            () -> new PlanConnections(
                    bed.connector,
                    environment,
                    ClientDefaults.none(environment).config(),
                    List.of(),
                    Map.of(HOST, host.host())),
            (plan, run) -> alarms.add(run));

    @AfterEach
    void close() {
        bed.scheduler.setClock(trueTime);
        bed.close();
    }

    @Test
    void ninetyDaysWithFailuresAndClockChangesKeepWhatThePlanSays() throws InputException {
        Domain web = host.start("web");
        bed.scheduler.setClock(at(-1));
        Backup byHand = bed.succeed(new BackUp(host.host(), web, BackupRequest.to(TestHost.POOL)))
                .value()
                .orElseThrow();
        Plan plan = add("nightly", Plan.Kind.BACKUP, new Plan.All(), new Retention(0, 7, 4, 3));

        for (int day = 0; day < 90; day++) {
            // The computer is off for a week. It wakes in 1999 once, and in 2041 once.
            if (day >= 30 && day < 37) {
                continue;
            }
            bed.scheduler.setClock(day == 45 ? at(-11_000) : day == 50 ? at(4000) : at(day));
            boolean fails = day % 11 == 9;
            if (fails) {
                bed.cutAt(DomainBackupBegin.class, false, Duration.ZERO);
            }
            BackupSet before = backups();
            List<PlanRun> runs = runDue();
            bed.setCut(Cut.never());

            assertThat(runs).as("day %d", day).singleElement().matches(run -> run.failed() == fails, runs.toString());
            assertThat(runDue()).as("again on day %d", day).isEmpty();
            BackupSet after = backups();
            assertThat(after.backups())
                    .contains(byHand)
                    .allSatisfy(kept -> assertThat(after.missing(kept)).isEmpty());
            if (fails || day == 45) {
                assertThat(after.backups()).containsAll(before.backups());
            }
        }

        assertThat(alarms).hasSize(7);
        BackupSet set = backups();
        // The backup of the 28th failed. Also kept: the last of each earlier week and month, and the one dated in the
        // future.
        List<String> wanted = List.of(
                "2030-05-01",
                "2030-04-30",
                "2030-04-29",
                "2030-04-27",
                "2030-04-26",
                "2030-04-25",
                "2030-04-24",
                "2030-04-21",
                "2030-04-14",
                "2030-03-31",
                "2041-01-14");
        List<Backup> points = set.backups().stream()
                .filter(each ->
                        wanted.contains(LocalDate.ofInstant(each.time(), ZONE).toString()))
                .toList();
        assertThat(points).hasSameSizeAs(wanted);
        assertThat(set.backups().stream().filter(each -> each.plan().equals(plan.id())))
                .hasSameElementsAs(points.stream()
                        .flatMap(point -> Stream.concat(Stream.of(point), set.neededBy(point).stream()))
                        .toList());
        assertThat(set.unfinished()).isEmpty();
    }

    @Test
    void aSnapshotPlanPrunesOnlyItsOwnAndAsForecast() throws InputException {
        Domain web = host.start("web");
        bed.succeed(new RotateSnapshots(host.host(), web, Optional.of(1)));
        Plan plan = add("a", Plan.Kind.SNAPSHOT, new Plan.All(), new Retention(0, 2, 2, 0));
        add("b", Plan.Kind.SNAPSHOT, new Plan.All(), Retention.ofLast(1));
        for (int day = 0; day < 6; day++) {
            bed.scheduler.setClock(at(day));
            assertThat(runDue()).hasSize(2).noneMatch(PlanRun::failed);
        }

        // The first day is a Friday, so the third is the last of its week.
        assertThat(bed.await(host.host().read(SnapshotQueries.snapshots(web, Optional.empty())))
                        .tree()
                        .all())
                .extracting(Snapshot::name)
                .containsExactlyInAnyOrder("auto-1", "plan-a-3", "plan-a-5", "plan-a-6", "plan-b-6");
        assertThat(inBackground(() -> duty.forecast(plan, at(6))).get(0).lines().toString())
                .contains("Take plan-a-7", "Delete plan-a-5")
                .doesNotContain("plan-a-3");
    }

    @Test
    void aMachineThatFailsOrIsGoneDoesNotStopTheOthers() throws InputException {
        host.ask(new DomainDefine(host.xml("a-diskless", ""), 0));
        Domain web = host.start("web");
        add(
                "a",
                Plan.Kind.BACKUP,
                new Plan.Chosen(Map.of(
                        host.machine("a-diskless").uuid(),
                        "a-diskless",
                        new UUID(0, 1),
                        "gone",
                        web.uuid(),
                        "old name")),
                Retention.ofLast(1));
        add("b", Plan.Kind.BACKUP, new Plan.Search("tag:none"), Retention.ofLast(1));
        bed.scheduler.setClock(at(0));

        List<PlanRun> runs = runDue();

        assertThat(runs.get(0).failures()).extracting(PlanRun.Result::name).containsExactly("gone", "a-diskless");
        assertThat(runs.get(1).failures()).extracting(PlanRun.Result::message).containsExactly("No machine matches.");
        assertThat(alarms).isEqualTo(runs);
        assertThat(backups().backups()).extracting(Backup::machineName).containsExactly("web");
    }

    private Plan add(String id, Plan.Kind kind, Plan.Machines machines, Retention retention) throws InputException {
        Plan plan = new Plan(
                id,
                id,
                kind,
                List.of(HOST),
                machines,
                List.of(),
                new Schedule.OnDays(Set.of(DayOfWeek.values()), LocalTime.of(2, 30)),
                TestHost.POOL,
                retention,
                false,
                "",
                false,
                at(-1));
        store.change(all -> Stream.concat(all.stream(), Stream.of(plan)).toList());
        return plan;
    }

    private static Instant at(int day) {
        return FIRST_DAY.plusDays(day).atTime(2, 35).atZone(ZONE).toInstant();
    }

    private BackupSet backups() {
        return bed.await(BackupQueries.in(TestHost.POOL, Optional.empty()).read(host.driver));
    }

    private List<PlanRun> runDue() {
        return inBackground(() -> duty.runDue(new Job<>(Job.Description.of(Text.NONE, ""), bed.scheduler))
                .orElseThrow());
    }

    private <T> T inBackground(Callable<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Worker.spawn("plan", () -> {
            try {
                result.complete(work.call());
            } catch (Exception e) {
                result.completeExceptionally(e);
            }
        });
        return bed.await(result);
    }
}
