package org.virtloom.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.plan.Schedule;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabDesktop;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.plans.PlanFiles;

/** {@code migrate} and {@code evacuate} between two real daemons, verified with virsh and by reading the disks. */
@LabTest
@Tag("cli")
@Tag("migration")
class MigrateCommandTest {
    private static final int FINISH = 306;

    private static LabHost east;
    private static LabHost west;

    @TempDir
    Path home;

    private final List<DiskGuest> guests = new ArrayList<>();

    @BeforeAll
    static void start() {
        east = LabHost.start();
        west = LabHost.start();
    }

    @AfterAll
    static void stop() {
        east.close();
        west.close();
    }

    @AfterEach
    void discard() {
        guests.forEach(guest -> Stream.of(east, west).forEach(host -> host.discard(guest.uuid())));
    }

    @Test
    void theCheckChangesNothingAndTheMoveCopiesTheDisk() {
        DiskGuest guest = running("web");
        guest.write(3, 7);
        Commands.Result checked = migrate("web", "--copy", "all", "--check");
        assertThat(checked.status()).as(checked.toString()).isZero();
        assertThat(checked.out()).contains("Migrate web to", "Copy vda to /", "checks passed");
        assertThat(names(west)).isEmpty();
        assertThat(guest.folder().toFile().list()).containsExactly("base.qcow2");

        Commands.Result moved =
                Cli.run(home, true, "migrate", "-c", east.tcpUri(), "web", "--to", west.tcpUri(), "--copy", "all");
        assertThat(moved.status()).as(moved.toString()).isZero();
        assertThat(moved.out()).startsWith("web: web is now on ").hasLineCount(1);
        assertThat(moved.err()).contains("\r", "Preparing the destination").endsWith("\r");
        assertThat(names(east)).isEmpty();
        assertThat(west.virsh("domstate", "web")).isEqualTo("running");
        String copy = west.virsh("domblklist", "web").strip().split("\\s+", 2)[1];
        assertThat(copy).isNotEqualTo(guest.disk().toString());
        assertThat(guest.read(copy).get(3)).isEqualTo(7);
    }

    @Test
    void aWarningStopsItUntilItsIdIsAcceptedAndABlockerCannotBeAccepted() {
        DiskGuest guest = running("db");
        Commands.Result blocked = migrate("db", "--copy", "none", "--accept", "all");
        assertThat(blocked.status()).as(blocked.toString()).isEqualTo(3);
        assertThat(blocked.err()).contains("Nothing was changed", "source-unsafe", "Add --copy all");

        Commands.Result warned = migrate("db", "--unsafe");
        assertThat(warned.status()).isEqualTo(3);
        assertThat(guest.virsh("domstate")).isEqualTo("running");
        String ids = warned.err().lines().findFirst().orElseThrow().replaceFirst(".* --accept ", "");
        assertThat(ids).contains("source-overruled");

        Commands.Result moved = migrate("db", "--unsafe", "--accept", ids, "--json");
        assertThat(moved.status()).as(moved.toString()).isZero();
        assertThat(Cli.byName(moved).get("db").get("outcome").getAsString()).isEqualTo("succeeded");
        assertThat(names(west)).containsExactly("db");
    }

    @Test
    void aLostHandoverIsWaitedOutAndFinished() throws IOException {
        running("mail");
        try (CuttingRelay relay = new CuttingRelay(west)) {
            relay.cutAt(FINISH, call -> true, CuttingRelay.Moment.AFTER, true);
            CompletableFuture<Commands.Result> command = CompletableFuture.supplyAsync(
                    () -> Cli.run(home, "migrate", "-c", east.tcpUri(), "mail", "--to", relay.uri(), "--copy", "all"));
            Waits.await().until(relay::hasCut);
            int attempts = relay.attempts();
            // Longer than the window would wait.
            Waits.await().until(() -> relay.attempts() > attempts + 12);
            relay.mend();
            assertThat(command.join().status()).as(command.join().toString()).isZero();
        }
        assertThat(names(east)).isEmpty();
        assertThat(west.virsh("domstate", "mail")).isEqualTo("running");
    }

    @Test
    void anInterruptIsACleanCancel() throws IOException, InterruptedException {
        DiskGuest guest = running("slow");
        IntStream.range(0, DiskGuest.BLOCKS).forEach(block -> guest.write(block, 1));
        // Otherwise the guest's small memory would be transferred before the signal arrives.
        guest.virsh("migrate-setmaxdowntime", "1");

        ProcessBuilder builder = LabDesktop.virtloom(
                        "migrate",
                        "-c",
                        east.tcpUri(),
                        "slow",
                        "--to",
                        west.tcpUri(),
                        "--copy",
                        "all",
                        "--bandwidth",
                        "1")
                .redirectErrorStream(true);
        builder.environment().put("XDG_CONFIG_HOME", home.toString());
        Process command = builder.start();
        try {
            Waits.await()
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> names(west).contains("slow"));
            // A test's children ignore SIGINT when it runs in the background. The JVM treats both signals alike.
            command.toHandle().destroy();
            assertThat(new String(command.getInputStream().readAllBytes(), UTF_8))
                    .contains("Cancelling", "slow stayed on", "Cancelled");
            assertThat(command.waitFor()).isOne();
        } finally {
            command.destroyForcibly();
        }
        assertThat(guest.virsh("domstate")).isEqualTo("running");
        assertThat(names(west)).isEmpty();
        assertThat(guest.folder().toFile().list()).containsExactly("base.qcow2");
    }

    @Test
    void anEvacuationPrintsItsPlanMovesWhatCanMoveAndSaysWhatStays() {
        Stream.of("one", "two").forEach(this::running);
        running("pinned").virsh("snapshot-create-as", "kept");
        String[] evacuate = {"evacuate", "-c", east.tcpUri(), "--to", west.tcpUri(), "--copy", "all"};
        Commands.Result planned = Cli.run(
                home,
                Stream.concat(Stream.of(evacuate), Stream.of("--check", "--json"))
                        .toArray(String[]::new));
        assertThat(planned.status()).as(planned.toString()).isEqualTo(3);
        assertThat(Cli.byName(planned).values())
                .map(each -> each.get("outcome").getAsString())
                .containsExactly("ready", "blocked", "ready");
        assertThat(names(west)).isEmpty();

        Commands.Result result = Cli.run(home, evacuate);
        assertThat(result.status()).as(result.toString()).isOne();
        assertThat(result.out())
                .containsSubsequence(
                        "Migrate one", "Migrate pinned", "(snapshots)", "Migrate two", "is now on", "is now on");
        assertThat(result.err()).contains("pinned: A check stops this", "is not empty. Still running there: pinned.");
        assertThat(names(east)).containsExactly("pinned");
        assertThat(names(west)).containsExactlyInAnyOrder("one", "two");

        Commands.Result back = Cli.run(
                home,
                Stream.concat(Stream.of(evacuate), Stream.of("--return", "--delete-old-copy"))
                        .toArray(String[]::new));

        assertThat(back.status()).as(back.toString()).isZero();
        assertThat(names(west)).isEmpty();
        for (DiskGuest guest : guests) {
            assertThat(guest.virsh("domstate")).isEqualTo("running");
            assertThat(guest.activeImage()).isEqualTo(guest.disk());
            assertThat(guest.folder().toFile().list()).containsExactly("base.qcow2");
            assertThat(guest.virsh("dumpxml")).doesNotContain(":home");
        }
    }

    @Test
    void aPlanGoesOnWithAMachineThatHasLeftItsHostsUntilItIsBack() throws IOException, InputException {
        DiskGuest guest = running("kept");
        running("other");
        Path backups = east.folder().resolve("kept-backups");
        PlanFiles plans = new PlanFiles(AppFolders.of(Drivers.environment(home, Map.of())));
        plans.change(none -> List.of(new Plan(
                "n1",
                "nightly",
                Plan.Kind.BACKUP,
                List.of(east.tcpUri()),
                new Plan.Search("name:kept"),
                List.of(),
                new Schedule.EveryHours(1),
                backups.toString(),
                Retention.ofLast(9),
                false,
                "",
                false,
                Instant.EPOCH)));
        Supplier<String> run = () -> {
            plans.runsFile().toFile().delete();
            Commands.Result result = Cli.run(home, "run-due");
            assertThat(result.status()).as(result.toString()).isZero();
            return result.out();
        };
        try {
            guest.write(0, 1);
            assertThat(run.get()).contains("kept: Made a full backup");

            Commands.Result left = Cli.run(
                    home, "evacuate", "-c", east.tcpUri(), "--to", west.tcpUri(), "--copy", "all", "--accept", "all");
            assertThat(left.status()).as(left.toString()).isZero();
            assertThat(plans.plans().get(0).moved())
                    .extracting(Plan.Moved::name, Plan.Moved::to)
                    .containsExactly(tuple("kept", west.tcpUri()));
            assertThat(run.get()).contains("kept: Made a full backup").doesNotContain("other");
            assertThat(run.get()).contains("kept: Made an incremental backup");

            Commands.Result back = Cli.run(
                    home,
                    "evacuate",
                    "--return",
                    "-c",
                    east.tcpUri(),
                    "--to",
                    west.tcpUri(),
                    "--copy",
                    "all",
                    "--accept",
                    "all");
            assertThat(back.status()).as(back.toString()).isZero();
            assertThat(plans.plans().get(0).moved()).isEmpty();
            guest.write(1, 2);
            assertThat(run.get()).contains("kept: Made a full backup");
            try (Stream<Path> files = Files.list(backups)) {
                String newest = files.map(Path::toString)
                        .filter(name -> name.endsWith(".qcow2"))
                        .max(Comparator.naturalOrder())
                        .orElseThrow();
                assertThat(guest.read(newest)).startsWith(1, 2, 0);
            }
        } finally {
            Stream.of(east, west).forEach(host -> host.forgetPool(backups));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nosuch                    | 1 | nosuch
            web --copy some           | 2 | --copy: use one of missing, all, none
            web --network lan         | 2 | OLD=NEW
            web --shut-down maybe     | 2 | --shut-down: use one of never, needed, always
            web --bandwidth fast      | 2 | --bandwidth:
            web --paused --downtime 9 | 2 | --downtime:
            """)
    void aMistakeIsOnePlainLine(String arguments, int status, String cause) {
        Commands.Result result = migrate(arguments.split(" "));
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.err()).contains(cause).hasLineCount(1);
    }

    private DiskGuest running(String name) {
        DiskGuest guest = new DiskGuest(east, name);
        guests.add(guest);
        guest.virsh("start");
        return guest;
    }

    private Commands.Result migrate(String... arguments) {
        return Cli.run(
                home,
                Stream.concat(Stream.of("migrate", "-c", east.tcpUri(), "--to", west.tcpUri()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    private static List<String> names(LabHost host) {
        return host.virsh("list", "--all", "--name")
                .lines()
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
