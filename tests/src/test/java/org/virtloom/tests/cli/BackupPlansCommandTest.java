package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.plan.Schedule;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.ui.activity.ActivityStore;
import org.virtloom.ui.cli.Main;
import org.virtloom.ui.cli.RootCommand;
import org.virtloom.ui.cli.Terminal;
import org.virtloom.ui.plans.PlanFiles;
import org.virtloom.ui.plans.PlanStore;

/** {@code backup} and {@code run-due} on a real daemon, verified with qemu-img. */
@Tag("cli")
@Tag("plans")
class BackupPlansCommandTest {
    @TempDir
    Path home;

    @OnEachLibvirt
    void theCommandAndAPlanShareAFolderAndPruneOnlyTheirOwn(LabHost host) throws IOException, InputException {
        try (DiskGuest guest = new DiskGuest(host, "planned")) {
            Path folder = guest.folder().resolve("kept");
            String[] backup = {"backup", "-c", host.uri(), "planned", "--to", folder.toString(), "--keep", "1"};
            try {
                guest.virsh("start");
                guest.write(0, 1);
                assertThat(succeed(backup)).contains("full backup");
                guest.write(1, 2);
                assertThat(succeed(backup)).contains("incremental backup", "are kept, because newer ones need them");
                assertThat(disks(folder)).hasSize(2);

                files().change(none ->
                        List.of(plan(List.of(host.uri()), new Plan.Search("name:planned"), folder.toString(), "")));
                assertThat(succeed("run-due", "--check")).contains("nightly: Due now", "planned: Make a full backup");
                guest.write(2, 3);
                assertThat(succeed("run-due")).contains("nightly: planned: Made a full backup");
                assertThat(succeed("run-due")).isEmpty();
                assertThat(activity())
                        .containsExactly(
                                "Back up planned SCHEDULE nightly SUCCEEDED",
                                "Back up planned COMMAND  SUCCEEDED",
                                "Back up planned COMMAND  SUCCEEDED");
                String ofThePlan = disks(folder).get(2);
                assertThat(guest.read(disks(folder).get(1))).startsWith(1, 2, 0);

                guest.write(3, 4);
                assertThat(succeed(Stream.concat(Stream.of(backup), Stream.of("--full", "--check"))
                                .toArray(String[]::new)))
                        .contains("Delete the backup");
                assertThat(disks(folder)).hasSize(3);
                assertThat(succeed(Stream.concat(Stream.of(backup), Stream.of("--full"))
                                .toArray(String[]::new)))
                        .contains("Old backups deleted");
                assertThat(disks(folder)).hasSize(2).startsWith(ofThePlan);
                assertThat(guest.read(ofThePlan)).startsWith(1, 2, 3, 0);
                assertThat(guest.read(disks(folder).get(1))).startsWith(1, 2, 3, 4);

                Files.delete(files().runsFile());
                assertThat(succeed("run-due")).contains("incremental backup");
                assertThat(guest.read(disks(folder).get(2))).startsWith(1, 2, 3, 4);
            } finally {
                host.forgetPool(folder);
            }
        }
    }

    @Test
    void aFailureIsNotifiedAndHandedToTheUsersCommandAsData() throws IOException, InputException {
        String name = "$(touch spliced) <b>";
        Path notifier =
                Files.writeString(home.resolve("notify-send"), "#!/bin/sh\nprintf '%s\\n' \"$@\" >\"$OUT/notified\"\n");
        assertThat(notifier.toFile().setExecutable(true)).isTrue();
        files().change(none -> List.of(plan(
                List.of("test:///default"),
                new Plan.Chosen(Map.of(new UUID(0, 1), name)),
                "/backups",
                "printf '%s|%s' \"$VIRTLOOM_PLAN\" \"$VIRTLOOM_MESSAGE\" >\"$OUT/told\"; echo no mail; exit 4")));
        StringWriter err = new StringWriter();

        int status = RootCommand.execute(
                Drivers.environment(home, Map.of("PATH", home.toString(), "OUT", home.toString())),
                new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(err, true), true),
                "run-due");

        assertThat(status).isOne();
        assertThat(home.resolve("told"))
                .hasContent("nightly|" + name + ": This machine is on none of the plan's hosts.");
        assertThat(home.resolve("notified"))
                .content()
                .contains("The plan nightly failed", "$(touch spliced) &lt;b&gt;");
        assertThat(err.toString()).contains(name, "ended with status 4. no mail");
        assertThat(files().histories().get("n1").last()).get().matches(PlanRun::failed);
        assertThat(activity()).containsExactly("Run the plan nightly SCHEDULE nightly FAILED");
    }

    @Test
    void noRunStartsWhileAnotherProgramHasItsTurn() throws InputException {
        files().change(none -> List.of(plan(List.of("test:///default"), new Plan.All(), "/backups", "")));
        PlanStore.Turn turn = files().takeTurn().orElseThrow();
        try {
            assertThat(succeed("run-due")).contains("already running");
            // The attempt from this process must not have released the lock.
            ProcessBuilder other = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-cp",
                    System.getProperty("java.class.path"),
                    Main.class.getName(),
                    "run-due");
            other.environment().clear();
            other.environment()
                    .putAll(Map.of(
                            "HOME",
                            home.toString(),
                            "XDG_CONFIG_HOME",
                            files().folders().config().getParent().toString(),
                            "XDG_STATE_HOME",
                            files().folders().state().getParent().toString()));
            assertThat(Commands.output(other)).contains("already running");
        } finally {
            turn.close();
        }
        assertThat(files().histories()).isEmpty();
        files().takeTurn().orElseThrow().close();
    }

    @Test
    void aWrongCommandLineFails() {
        assertThat(Cli.run(home, "backup", "-c", "test:///default", "test").status())
                .isEqualTo(2);
        assertThat(Cli.run(home, "backup", "-c", "test:///default", "test", "--to", "/b", "--keep", "0")
                        .status())
                .isEqualTo(2);
        assertThat(Cli.run(home, "backup", "-c", "test:///default", " ", "--to", "/b")
                        .err())
                .contains("The query is empty");
        assertThat(Cli.run(home, "backup", "-c", "test:///default", "test", "--to", "")
                        .err())
                .contains("Enter the folder");
    }

    private PlanFiles files() {
        return new PlanFiles(AppFolders.of(Drivers.environment(home, Map.of())));
    }

    private static Plan plan(List<String> hosts, Plan.Machines machines, String folder, String onFailure) {
        // Half a day from now, so that its time does not come during the test.
        return new Plan(
                "n1",
                "nightly",
                Plan.Kind.BACKUP,
                hosts,
                machines,
                List.of(),
                new Schedule.OnDays(
                        Set.of(DayOfWeek.values()),
                        LocalTime.now(ZoneId.systemDefault()).plusHours(12)),
                folder,
                Retention.ofLast(1),
                false,
                onFailure,
                false,
                Instant.EPOCH);
    }

    private String succeed(String... arguments) {
        Commands.Result result = Cli.run(home, arguments);
        assertThat(result.status()).as(result.toString()).isZero();
        return result.out();
    }

    /** Oldest first. */
    private static List<String> disks(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(Path::toString)
                    .filter(file -> file.endsWith(".qcow2"))
                    .sorted()
                    .toList();
        }
    }

    /** What a window would show, newest first. */
    private List<String> activity() {
        CompletableFuture<Activity> read = new CompletableFuture<>();
        try (ActivityStore store = ActivityStore.forWindow(
                AppFolders.of(Drivers.environment(home, Map.of())),
                false,
                warning -> read.completeExceptionally(new AssertionError(warning)))) {
            store.watch(read::complete);
            return read.join().entries().stream()
                    .flatMap(entry -> entry.job().stream())
                    .map(job -> job.title() + " " + job.source() + " " + job.plan() + " "
                            + job.outcome().orElseThrow())
                    .toList();
        }
    }
}
