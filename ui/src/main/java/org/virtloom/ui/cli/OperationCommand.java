package org.virtloom.ui.cli;

import com.google.gson.JsonArray;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.operation.QueuedJob;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/**
 * A command that runs an operation on each of some machines. It has the options, output and exit statuses that they
 * share.
 */
abstract class OperationCommand extends HostCommand {
    @CommandLine.Option(names = "--check", descriptionKey = "operation.check")
    boolean onlyCheck;

    @CommandLine.Option(names = "--accept", paramLabel = "ID", split = ",", descriptionKey = "operation.accept")
    Set<String> acceptedIds = new HashSet<>();

    @CommandLine.Option(names = "--json", descriptionKey = "operation.json")
    boolean json;

    /** Connects, and returns the task for each machine. */
    abstract List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException;

    /** Whether the plan is printed before the work, also without {@code --check}. */
    boolean printsPlanFirst() {
        return false;
    }

    /** What is printed below the plans of all machines. */
    List<Text> wordsOnPlan() {
        return List.of();
    }

    /** Called once the work is over, with the result of each task in their order. */
    void afterwards(OpenHosts hosts, List<MachineTask<?>> tasks, List<TaskResult> results) {}

    /** The final messages. They go to stderr, since each line on stdout is the result for one machine. */
    List<Text> lastWords() {
        return List.of();
    }

    /** What is printed when there is no task. */
    String nothingToDo() {
        return Messages.get("cli.nothingToDo");
    }

    int atOnce() {
        return 1;
    }

    @Override
    final int run(RootCommand root, ClientDefaults defaults, String chosen) throws InputException {
        Terminal terminal = root.terminal;
        defaults.config().messages().forEach(terminal.err()::println);
        Accepted accepted = acceptedIds.contains("all") ? Accepted.ALL : Accepted.ids(acceptedIds);
        try (Interruption interruption = new Interruption();
                OpenHosts hosts = new OpenHosts(root, defaults.config())) {
            List<MachineTask<?>> tasks = tasks(hosts, chosen);
            if (tasks.isEmpty() && !json) {
                terminal.out().println(nothingToDo());
            }
            List<TaskResult> results = new ArrayList<>();
            for (MachineTask<?> task : tasks) {
                results.add(
                        onlyCheck || printsPlanFirst()
                                ? printPlan(terminal, task.check(accepted), accepted)
                                : task.unchecked());
            }
            if (!json) {
                wordsOnPlan().forEach(terminal.out()::println);
            }
            if (!onlyCheck) {
                perform(terminal, tasks, results, accepted, interruption);
                afterwards(hosts, tasks, results);
            }
            if (!onlyCheck && !json) {
                lastWords().forEach(terminal.err()::println);
            }
            if (json) {
                JsonArray array = new JsonArray();
                results.forEach(result -> array.add(result.toJson()));
                terminal.printJson(array);
            }
            return interruption.endWith(TaskResult.status(results));
        }
    }

    private TaskResult printPlan(Terminal terminal, TaskResult checked, Accepted accepted) {
        if (!json) {
            checked.planLines().forEach(terminal.out()::println);
            checked.outcome()
                    .ifPresent(end -> terminal.complain(checked.subject().name() + ": "
                            + (end.is(Outcome.Kind.BLOCKED)
                                    ? stopped(checked, accepted)
                                    : Terminal.withoutLog(end.text()))));
        }
        return checked;
    }

    private void perform(
            Terminal terminal,
            List<MachineTask<?>> tasks,
            List<TaskResult> results,
            Accepted accepted,
            Interruption interruption) {
        // A task that its checks have blocked never runs, but is still recorded in Activity.
        IntStream.range(0, tasks.size())
                .forEach(index -> results.get(index)
                        .outcome()
                        .ifPresent(end -> tasks.get(index)
                                .operation()
                                .queue(accepted)
                                .job()
                                .end(Outcome.of(end.kind(), end.failure()))));
        Map<Integer, QueuedJob<?>> jobs = new TreeMap<>();
        IntStream.range(0, tasks.size())
                .filter(index -> results.get(index).outcome().isEmpty())
                .forEach(index -> jobs.put(index, tasks.get(index).operation().queue(accepted)));
        ProgressBarLine progress = new ProgressBarLine(terminal, List.copyOf(jobs.values()));
        interruption.cancels(() -> {
            progress.around(() -> terminal.complain(Messages.get("cli.cancelling")));
            // Cancel in reverse order, so that no waiting job starts when an earlier one ends.
            new TreeMap<>(jobs)
                    .descendingMap()
                    .values()
                    .forEach(queued -> queued.job().cancel());
        });
        List<CompletableFuture<?>> ends = new ArrayList<>();
        jobs.forEach((index, queued) -> ends.add(queued.job()
                .outcome()
                .thenAccept(end -> progress.around(() -> {
                    results.set(
                            index, results.get(index).endedIn(end, queued.job().description()));
                    printOutcome(terminal, results.get(index), end, accepted);
                }))));
        QueuedJob.runAll(List.copyOf(jobs.values()), atOnce());
        ends.forEach(CompletableFuture::join);
    }

    private void printOutcome(Terminal terminal, TaskResult result, Outcome<?> end, Accepted accepted) {
        if (json) {
            return;
        }
        String name = result.subject().name() + ": ";
        if (end.isSuccess()) {
            terminal.out().println(name + end.text());
        } else if (end.is(Outcome.Kind.BLOCKED)) {
            terminal.complain(name + stopped(result, accepted));
            result.findingLines(finding -> accepted.stops(finding)).forEach(terminal.err()::println);
        } else {
            terminal.complain(name + Terminal.withoutLog(end.text()));
            end.detail().lines().forEach(line -> terminal.err().println("  " + line));
        }
    }

    private static String stopped(TaskResult result, Accepted accepted) {
        if (Finding.worst(result.findings()) == Verdict.BLOCKER) {
            return Messages.get("cli.blocked");
        }
        return Messages.get(
                "cli.unaccepted",
                result.findings().stream()
                        .filter(accepted::stops)
                        .map(Finding::id)
                        .distinct()
                        .collect(Collectors.joining(",")));
    }
}
