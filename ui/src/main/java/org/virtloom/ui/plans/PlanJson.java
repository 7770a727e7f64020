package org.virtloom.ui.plans;

import static org.virtloom.ui.plans.JsonFields.ordered;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.plan.Schedule;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Words;

/** The format of {@code plans.json}. */
final class PlanJson {
    private PlanJson() {}

    static List<Plan> read(JsonFields root) throws InputException {
        List<Plan> plans = new ArrayList<>();
        for (JsonFields saved : root.children("plans")) {
            Plan plan = plan(saved);
            saved.require(
                    "id",
                    Plan.isId(plan.id())
                            && plans.stream().noneMatch(other -> other.id().equals(plan.id())));
            saved.require("name", !plan.name().isBlank());
            saved.require(
                    "hosts", !plan.hosts().isEmpty() && plan.hosts().stream().noneMatch(String::isBlank));
            saved.require(
                    "folder",
                    plan.kind() == Plan.Kind.SNAPSHOT || !plan.folder().isBlank());
            plans.add(plan);
        }
        return List.copyOf(plans);
    }

    static String write(List<Plan> plans) {
        return JsonFields.document(plans.stream()
                .map(plan -> ordered(
                        "id",
                        plan.id(),
                        "name",
                        plan.name(),
                        "kind",
                        Words.of(plan.kind()),
                        "hosts",
                        plan.hosts(),
                        "machines",
                        written(plan.machines()),
                        "moved",
                        plan.moved().stream().map(PlanJson::written).toList(),
                        "when",
                        written(plan.schedule()),
                        "folder",
                        plan.folder(),
                        "keep",
                        written(plan.retention()),
                        "acceptWarnings",
                        plan.acceptsWarnings(),
                        "onFailure",
                        plan.onFailure(),
                        "paused",
                        plan.paused(),
                        "since",
                        plan.since().toString()))
                .toList());
    }

    private static Plan plan(JsonFields saved) throws InputException {
        saved.allowOnly(
                "id",
                "name",
                "kind",
                "hosts",
                "machines",
                "moved",
                "when",
                "folder",
                "keep",
                "acceptWarnings",
                "onFailure",
                "paused",
                "since");
        return new Plan(
                saved.text("id"),
                saved.text("name"),
                saved.value("kind", word -> Plan.Kind.valueOf(word.toUpperCase(Locale.ROOT))),
                saved.values("hosts", Function.identity()),
                machines(saved),
                moved(saved),
                schedule(saved.child("when")),
                saved.text("folder"),
                retention(saved),
                saved.flag("acceptWarnings"),
                saved.text("onFailure"),
                saved.flag("paused"),
                saved.has("since") ? saved.value("since", Instant::parse) : Instant.EPOCH);
    }

    private static Plan.Machines machines(JsonFields plan) throws InputException {
        JsonFields saved = plan.child("machines");
        plan.require("machines", saved.object().size() == 1);
        if (saved.flag("all")) {
            return new Plan.All();
        }
        if (saved.has("chosen")) {
            return new Plan.Chosen(saved.byMachine("chosen"));
        }
        saved.require("search", PlanScope.isSearch(saved.text("search")));
        return new Plan.Search(saved.text("search"));
    }

    private static List<Plan.Moved> moved(JsonFields plan) throws InputException {
        List<Plan.Moved> moved = new ArrayList<>();
        for (JsonFields saved : plan.has("moved") ? plan.children("moved") : List.<JsonFields>of()) {
            saved.allowOnly("uuid", "name", "from", "to");
            saved.require("from", !saved.text("from").isBlank());
            saved.require("to", !saved.text("to").isBlank());
            moved.add(new Plan.Moved(
                    saved.value("uuid", UUID::fromString), saved.text("name"), saved.text("from"), saved.text("to")));
        }
        return List.copyOf(moved);
    }

    private static Map<String, Object> written(Plan.Moved move) {
        return ordered("uuid", move.machine().toString(), "name", move.name(), "from", move.from(), "to", move.to());
    }

    private static Schedule schedule(JsonFields saved) throws InputException {
        if (saved.has("everyHours")) {
            saved.allowOnly("everyHours");
            return new Schedule.EveryHours(saved.number("everyHours", 1, Schedule.EveryHours.MOST));
        }
        saved.allowOnly("days", "time");
        List<DayOfWeek> days = saved.has("days")
                ? saved.values("days", word -> DayOfWeek.valueOf(word.toUpperCase(Locale.ROOT)))
                : List.of(DayOfWeek.values());
        saved.require("days", !days.isEmpty());
        return new Schedule.OnDays(Set.copyOf(days), saved.value("time", LocalTime::parse));
    }

    private static Retention retention(JsonFields plan) throws InputException {
        JsonFields saved = plan.child("keep");
        saved.allowOnly("last", "daily", "weekly", "monthly");
        Retention retention = new Retention(
                saved.number("last", 0, Retention.MOST),
                saved.number("daily", 0, Retention.MOST),
                saved.number("weekly", 0, Retention.MOST),
                saved.number("monthly", 0, Retention.MOST));
        plan.require("keep", !retention.equals(Retention.ofLast(0)));
        return retention;
    }

    private static Map<String, Object> written(Retention keep) {
        return ordered("last", keep.last(), "daily", keep.daily(), "weekly", keep.weekly(), "monthly", keep.monthly());
    }

    private static Map<String, Object> written(Plan.Machines machines) {
        if (machines instanceof Plan.Chosen chosen) {
            return ordered("chosen", new TreeMap<>(chosen.names()));
        }
        return machines instanceof Plan.Search search ? ordered("search", search.text()) : ordered("all", true);
    }

    private static Map<String, Object> written(Schedule schedule) {
        return schedule instanceof Schedule.OnDays on
                ? ordered(
                        "days",
                        on.days().stream().sorted().map(Words::of).toList(),
                        "time",
                        on.time().toString())
                : ordered("everyHours", ((Schedule.EveryHours) schedule).hours());
    }
}
