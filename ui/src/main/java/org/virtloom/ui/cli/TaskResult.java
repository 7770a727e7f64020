package org.virtloom.ui.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.connection.operation.Job;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;

/** What is known of a {@link MachineTask}: its plan and findings, and its outcome unless it is still to run. */
record TaskResult(
        MachineTask.Subject subject,
        Job.Description description,
        List<Text> plan,
        List<Finding> findings,
        Optional<Outcome<?>> outcome) {
    TaskResult endedIn(Outcome<?> end, Job.Description described) {
        return new TaskResult(
                subject, described, plan, end.findings().isEmpty() ? findings : end.findings(), Optional.of(end));
    }

    /** The exit status of a command with these results. */
    static int status(List<TaskResult> results) {
        List<Outcome<?>> outcomes =
                results.stream().flatMap(result -> result.outcome.stream()).toList();
        if (outcomes.stream().allMatch(Outcome::isSuccess)) {
            return 0;
        }
        return outcomes.stream().allMatch(end -> end.is(Outcome.Kind.BLOCKED))
                ? RootCommand.STOPPED
                : RootCommand.FAILED;
    }

    /** The plan and the findings, as human-readable lines. */
    List<String> planLines() {
        List<String> lines = new ArrayList<>(List.of(description.title().toString()));
        plan.forEach(line -> lines.add("  " + line));
        lines.addAll(findingLines(finding -> !finding.is(Verdict.PASS)));
        long passed =
                findings.stream().filter(finding -> finding.is(Verdict.PASS)).count();
        if (passed > 0) {
            lines.add("  " + Messages.get("cli.passed", passed));
        }
        return lines;
    }

    List<String> findingLines(Predicate<Finding> wanted) {
        return findings.stream()
                .filter(wanted)
                .flatMap(finding -> Stream.concat(
                        Stream.of("  "
                                + Messages.get(
                                        "cli.finding",
                                        Messages.of("common.verdict", finding.verdict()),
                                        finding.id(),
                                        finding.text())),
                        Stream.of(adviceOf(finding))
                                .filter(advice -> !advice.isEmpty())
                                .map(advice -> "    " + advice)))
                .toList();
    }

    JsonObject toJson() {
        JsonObject object = new JsonObject();
        object.addProperty("name", subject.name());
        Optional<Object> made =
                outcome.flatMap(Outcome::value).filter(UUID.class::isInstance).map(Object.class::cast);
        object.addProperty(
                "uuid",
                subject.uuid()
                        .map(UUID::toString)
                        .or(() -> made.map(Object::toString))
                        .orElse(""));
        object.addProperty("outcome", outcome.map(end -> word(end.kind())).orElse("ready"));
        object.addProperty(
                "message",
                outcome.map(end -> Terminal.withoutLog(end.text()))
                        .orElse(description.title())
                        .toString());
        object.addProperty("detail", outcome.map(Outcome::detail).orElse(""));
        object.add("leftovers", Terminal.jsonOf(outcome.map(Outcome::leftovers).orElse(List.of())));
        object.add("plan", Terminal.jsonOf(plan));
        JsonArray all = new JsonArray();
        for (Finding finding : findings) {
            JsonObject one = new JsonObject();
            one.addProperty("id", finding.id());
            one.addProperty("weight", word(finding.verdict()));
            one.addProperty("message", finding.text().toString());
            one.addProperty("advice", adviceOf(finding).toString());
            all.add(one);
        }
        object.add("findings", all);
        return object;
    }

    // Some advice points to the wizard's options, for which a command has flags.
    private static Text adviceOf(Finding finding) {
        String own = finding.advice().key().replace("migrationchecks.fix", "cli.fix");
        return Messages.has(own) ? new Text(own, finding.advice().arguments()) : finding.advice();
    }

    private static String word(Enum<?> constant) {
        return Words.of(constant).replace('_', '-');
    }
}
