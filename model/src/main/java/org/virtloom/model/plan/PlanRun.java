package org.virtloom.model.plan;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.text.Text;

/** One run of a plan. A {@code cancelled} run does not count as done. */
public record PlanRun(Instant started, boolean cancelled, List<Result> results) {
    /**
     * How it went for a machine, or for a host that could not be reached.
     *
     * @param host the URI or alias
     * @param name of the machine, or else of the host
     */
    public record Result(String host, String name, Optional<UUID> machine, boolean succeeded, String message) {
        /** The message without its advice and details. */
        public String cause() {
            return message.lines().findFirst().orElse("");
        }

        public Text line() {
            return Text.of("plans.line", name, message);
        }
    }

    public List<Result> failures() {
        return results.stream().filter(result -> !result.succeeded).toList();
    }

    public boolean failed() {
        return !failures().isEmpty();
    }

    public Text summary() {
        int failed = failures().size();
        if (cancelled) {
            return Text.of("common.cancelled");
        }
        return failed == 0
                ? Text.of("plans.run.succeeded", results.size())
                : Text.of("plans.run.failed", failed, results.size() - failed);
    }
}
