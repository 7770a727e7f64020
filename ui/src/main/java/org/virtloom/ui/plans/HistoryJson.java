package org.virtloom.ui.plans;

import static org.virtloom.ui.plans.JsonFields.ordered;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.text.InputException;

/** The format of {@code plan-runs.json}. */
final class HistoryJson {
    private HistoryJson() {}

    static Map<String, PlanHistory> read(JsonFields root) throws InputException {
        Map<String, PlanHistory> histories = new HashMap<>();
        for (JsonFields plan : root.children("plans")) {
            List<PlanRun> runs = new ArrayList<>();
            for (JsonFields run : plan.children("runs")) {
                List<PlanRun.Result> results = new ArrayList<>();
                for (JsonFields result : run.children("results")) {
                    results.add(new PlanRun.Result(
                            result.text("host"),
                            result.text("name"),
                            result.text("uuid").isEmpty()
                                    ? Optional.empty()
                                    : Optional.of(result.value("uuid", UUID::fromString)),
                            result.flag("succeeded"),
                            result.text("message")));
                }
                runs.add(new PlanRun(run.value("started", Instant::parse), run.flag("cancelled"), results));
            }
            histories.put(plan.text("id"), new PlanHistory(runs));
        }
        return histories;
    }

    static String write(Map<String, PlanHistory> histories) {
        return JsonFields.document(histories.entrySet().stream()
                .map(plan -> ordered(
                        "id", plan.getKey(),
                        "runs",
                                plan.getValue().runs().stream()
                                        .map(HistoryJson::written)
                                        .toList()))
                .toList());
    }

    private static Map<String, Object> written(PlanRun run) {
        return ordered(
                "started",
                run.started().toString(),
                "cancelled",
                run.cancelled(),
                "results",
                run.results().stream()
                        .map(result -> ordered(
                                "host",
                                result.host(),
                                "name",
                                result.name(),
                                "uuid",
                                result.machine().map(UUID::toString).orElse(""),
                                "succeeded",
                                result.succeeded(),
                                "message",
                                result.message()))
                        .toList());
    }
}
