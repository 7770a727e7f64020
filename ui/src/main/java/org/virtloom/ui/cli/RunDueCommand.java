package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.Connector;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.plan.PlanRunner;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.Source;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.activity.ActivityStore;
import org.virtloom.ui.plans.FailureAlarm;
import org.virtloom.ui.plans.PlanConnections;
import org.virtloom.ui.plans.PlanDuty;
import org.virtloom.ui.plans.PlanFiles;
import org.virtloom.ui.settings.SettingsFile;
import picocli.CommandLine;

/** {@code virtloom run-due}. It prints nothing when nothing is due, so that cron sends no mail. */
@CommandLine.Command(name = "run-due", sortOptions = false)
final class RunDueCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    @Nullable
    RootCommand parent;

    @CommandLine.Option(names = "--check")
    boolean onlyCheck;

    @Override
    public Integer call() throws InputException {
        RootCommand root = requireNonNull(parent);
        Logging.toTerminal(root.debug);
        AppFolders folders = AppFolders.of(root.environment);
        ActivityStore activity = ActivityStore.forCommand(root.environment, Source.SCHEDULE, root.terminal::complain);
        Connector connector = new Connector(Scheduler.SYSTEM, activity);
        PlanDuty duty = new PlanDuty(
                new PlanFiles(folders),
                connector.scheduler(),
                ZoneId.systemDefault(),
                () -> new PlanConnections(
                        connector,
                        root.environment,
                        ClientConfig.load(root.environment),
                        new SettingsFile(folders.settingsFile(), root.terminal::complain)
                                .peek()
                                .connections(),
                        Map.of()),
                new Report(root.terminal, new FailureAlarm(root.environment)));
        // Ctrl+C ends the program once the interruption is closed, so Activity is closed first.
        try (Interruption interruption = new Interruption();
                activity) {
            return onlyCheck ? forecast(duty, root.terminal) : run(duty, root, interruption);
        } finally {
            connector.disconnected().join();
        }
    }

    private static int run(PlanDuty duty, RootCommand root, Interruption interruption) throws InputException {
        try {
            Job<Done> whole = new Job<>(Job.Description.of(Text.NONE, ""), duty.scheduler());
            interruption.cancels(whole::cancel);
            Optional<List<PlanRun>> runs = duty.runDue(whole);
            if (runs.isEmpty()) {
                root.terminal.out().println(Messages.get("plans.busy"));
            }
            return interruption.endWith(
                    runs.orElse(List.of()).stream().anyMatch(run -> run.failed() || run.cancelled())
                            ? RootCommand.FAILED
                            : 0);
        } catch (InputException unusable) {
            notifyDaily(root.environment, unusable);
            throw unusable;
        }
    }

    private static int forecast(PlanDuty duty, Terminal terminal) throws InputException {
        Instant now = duty.scheduler().now();
        boolean stopped = false;
        List<Plan> plans =
                duty.store().plans().stream().filter(plan -> !plan.paused()).toList();
        if (plans.isEmpty()) {
            terminal.out().println(Messages.get("cli.noPlans"));
        }
        for (Plan plan : plans) {
            Instant next = duty.store()
                    .histories()
                    .getOrDefault(plan.id(), PlanHistory.NONE)
                    .next(plan, now, duty.zone());
            terminal.out()
                    .println(Messages.get(
                            "plans.line",
                            plan.name(),
                            next.isAfter(now)
                                    ? Text.of("plans.next.at", new DateAndTime(next))
                                    : Text.of("plans.next.due")));
            for (PlanRunner.Forecast machine : duty.forecast(plan, next.isAfter(now) ? next : now)) {
                machine.lines()
                        .forEach(line ->
                                terminal.out().println("  " + Messages.get("plans.line", machine.name(), line)));
                stopped |= machine.stopped();
            }
        }
        return stopped ? RootCommand.STOPPED : 0;
    }

    /** No plan runs while a file is unusable. The timer finds this every few minutes, so notify only once a day. */
    private static void notifyDaily(Environment environment, InputException cause) {
        Path stamp = AppFolders.of(environment).state().resolve("plans-notified");
        try {
            if (Files.exists(stamp)
                    && Duration.between(Files.getLastModifiedTime(stamp).toInstant(), Instant.now())
                                    .toDays()
                            == 0) {
                return;
            }
            Files.write(stamp, new byte[0]);
            Files.setLastModifiedTime(stamp, FileTime.from(Instant.now()));
        } catch (IOException e) {
            LoggerFactory.getLogger(RunDueCommand.class).info("{} was not written: {}", stamp, e.toString());
        }
        new FailureAlarm(environment)
                .notifyDesktop(Messages.get("plans.unusable"), cause.text().toString());
    }

    private record Report(Terminal terminal, FailureAlarm alarm) implements PlanDuty.Listener {
        @Override
        public void result(Plan plan, PlanRun.Result result) {
            String line = Messages.get("plans.line", plan.name(), result.line());
            if (result.succeeded()) {
                terminal.out().println(line);
            } else {
                terminal.complain(line);
            }
        }

        @Override
        public void failed(Plan plan, PlanRun run) {
            try {
                alarm.raise(plan, run);
            } catch (InputException e) {
                terminal.complain(Messages.get("plans.alarm.commandFailed", plan.name(), e.text()));
            }
        }
    }
}
