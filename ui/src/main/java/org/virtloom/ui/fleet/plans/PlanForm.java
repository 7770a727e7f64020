package org.virtloom.ui.fleet.plans;

import static java.util.Objects.requireNonNull;

import java.time.DayOfWeek;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.Retention;
import org.virtloom.model.plan.Schedule;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.plans.PlanScope;

/** The form for a new plan, or for changing one. */
final class PlanForm {
    private static final String ALL = "all";
    private static final String SEARCH = "search";
    private static final String CHOSEN = "chosen";
    private static final String MOVED = "moved";
    private static final String DAILY = "daily";
    private static final String DAYS = "days";
    private static final String HOURS = "hours";
    private static final String CUSTOM = "custom";
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("H:mm", Locale.ROOT);
    private static final Schedule.OnDays NIGHTLY = new Schedule.OnDays(Set.of(DayOfWeek.values()), LocalTime.of(2, 0));
    private static final List<Retention> USUAL =
            List.of(new Retention(0, 7, 4, 6), new Retention(0, 7, 4, 0), Retention.ofLast(7), Retention.ofLast(3));

    private final PlansViewModel model;
    private final Plan old;
    private final Map<UUID, String> machineNames = new LinkedHashMap<>();
    private final List<Field> fields = new ArrayList<>();
    private final Map<String, Field> byId = new HashMap<>();

    private PlanForm(PlansViewModel model, Plan old) {
        this.model = model;
        this.old = old;
        add("name", Messages.get("plans.form.name"), Field.Kind.TEXT, old.name())
                .required()
                .check(name -> {
                    if (model.plans().stream()
                            .anyMatch(other ->
                                    !other.id().equals(old.id()) && other.name().equals(name.strip()))) {
                        throw new InputException(Text.of("plans.form.nameTaken"));
                    }
                });
        addMachines();
        addMoved();
        addDestination();
        addSchedule();
        addRetention();
        add("on-failure", Messages.get("plans.form.onFailure"), Field.Kind.TEXT, old.onFailure())
                .hint(Messages.get("plans.form.onFailureHint"));
        add("accept", Messages.get("plans.form.accept"), Field.Kind.FLAG, old.acceptsWarnings() ? Field.ON : "");
    }

    static FormViewModel create(PlansViewModel model) {
        List<String> connected = offeredHosts(model)
                .filter(host -> host.is(ConnectionState.CONNECTED))
                .map(host -> host.entry().target())
                .toList();
        return new PlanForm(
                        model,
                        new Plan(
                                Plan.newId(),
                                "",
                                Plan.Kind.BACKUP,
                                connected,
                                new Plan.All(),
                                List.of(),
                                NIGHTLY,
                                "",
                                USUAL.get(0),
                                false,
                                "",
                                false,
                                model.jobs.now()))
                .form(Messages.get("plans.form.new"));
    }

    static FormViewModel edit(PlansViewModel model, Plan plan) {
        return new PlanForm(model, plan).form(Messages.get("plans.form.edit", plan.name()));
    }

    /** The demo's hosts exist only in this window, so no saved plan may name them. */
    private static Stream<HostViewModel> offeredHosts(PlansViewModel model) {
        return model.fleet.hosts().stream()
                .filter(host -> model.isDemo() || host.entry().origin() != HostEntry.Origin.DEMO);
    }

    private FormViewModel form(String title) {
        return new FormViewModel(
                title, Messages.get("plans.form.intro"), Messages.get("common.save"), fields, () -> model.save(plan()));
    }

    private void addMachines() {
        Field hosts = add("hosts", Messages.get("plans.form.hosts"), Field.Kind.SEVERAL, String.join("\n", old.hosts()))
                .required()
                .offer(Stream.concat(
                                offeredHosts(model).map(host -> host.entry().target()), old.hosts().stream())
                        .distinct()
                        .map(target -> new Field.Choice(target, model.hostName(target)))
                        .toList());
        String searched = old.machines() instanceof Plan.Search search ? search.text() : "";
        Map<UUID, String> chosenBefore = old.machines() instanceof Plan.Chosen chosen ? chosen.names() : Map.of();
        String picked = searched.isEmpty() ? CHOSEN : SEARCH;
        Field scope = add(
                        "scope",
                        Messages.get("plans.form.scope"),
                        Field.Kind.CHOICE,
                        old.machines() instanceof Plan.All ? ALL : picked)
                .offer(List.of(
                        new Field.Choice(ALL, Messages.get("plans.machines.all")),
                        new Field.Choice(SEARCH, Messages.get("plans.form.scope.search")),
                        new Field.Choice(CHOSEN, Messages.get("plans.form.scope.chosen"))));
        Field search = add(SEARCH, Messages.get("plans.form.search"), Field.Kind.TEXT, searched)
                .hint("tag:prod")
                .shownWhen(scope.isAnyOf(SEARCH))
                .required()
                .check(text -> {
                    if (!PlanScope.isSearch(text)) {
                        throw new InputException(Text.of("plans.form.badSearch"));
                    }
                });
        search.noting(Bindings.createStringBinding(
                () -> search.text().isBlank() ? "" : matches(new Plan.Search(search.text())),
                search.value(),
                hosts.value()));
        Field chosen = add(
                        CHOSEN,
                        Messages.get("plans.form.chosen"),
                        Field.Kind.SEVERAL,
                        chosenBefore.keySet().stream().map(UUID::toString).collect(Collectors.joining("\n")))
                .shownWhen(scope.isAnyOf(CHOSEN))
                .required();
        machineNames.putAll(chosenBefore);
        hosts.value().subscribe(unused -> {
            // A selected machine stays in the list while its host is disconnected.
            machineNames
                    .keySet()
                    .retainAll(chosen.text().lines().map(UUID::fromString).toList());
            chosenHosts()
                    .forEach(host -> host.machines()
                            .forEach(
                                    machine -> machineNames.put(machine.domain().uuid(), machine.name())));
            chosen.offer(machineNames.entrySet().stream()
                    .sorted(Map.Entry.comparingByValue(NaturalOrder::compare))
                    .map(each -> new Field.Choice(each.getKey().toString(), each.getValue()))
                    .toList());
        });
    }

    private void addMoved() {
        if (!old.moved().isEmpty()) {
            List<Field.Choice> all = old.moved().stream()
                    .map(move -> new Field.Choice(move.machine().toString(), model.placeOf(move)))
                    .toList();
            add(
                            MOVED,
                            Messages.get("plans.form.moved"),
                            Field.Kind.SEVERAL,
                            all.stream().map(Field.Choice::value).collect(Collectors.joining("\n")))
                    .offer(all);
        }
    }

    /** A machine may have moved while the form was open, so only those that were unticked are dropped. */
    private List<Plan.Moved> stillFollowed() {
        List<UUID> dropped = old.moved().stream()
                .map(Plan.Moved::machine)
                .filter(machine -> !text(MOVED).contains(machine.toString()))
                .toList();
        return model.plans().stream()
                .filter(plan -> plan.id().equals(old.id()))
                .flatMap(plan -> plan.moved().stream())
                .filter(move -> !dropped.contains(move.machine()))
                .toList();
    }

    private void addDestination() {
        Field kind = add(
                        "kind",
                        Messages.get("plans.form.kind"),
                        Field.Kind.CHOICE,
                        old.kind().name())
                .offer(Stream.of(Plan.Kind.values())
                        .map(each -> new Field.Choice(each.name(), Messages.of("plans.form.kind", each)))
                        .toList());
        Field folder = add("folder", Messages.get("plans.form.folder"), Field.Kind.SUGGESTION, old.folder())
                .hint(Messages.get("plans.form.folderHint"))
                .shownWhen(kind.isAnyOf(Plan.Kind.BACKUP.name()))
                .check(BackupDestinations::parse);
        folder.noting(folder.value()
                .map(text -> old.folder().isEmpty() || text.strip().equals(old.folder())
                        ? ""
                        : Messages.get("plans.form.folderChanged")));
        BackupDestinations.offer(folder, chosenHosts().toList());
    }

    private void addSchedule() {
        Schedule.OnDays on = old.schedule() instanceof Schedule.OnDays known ? known : NIGHTLY;
        String days = on.days().equals(NIGHTLY.days()) ? DAILY : DAYS;
        Field when = add(
                        "when",
                        Messages.get("plans.form.when"),
                        Field.Kind.CHOICE,
                        old.schedule() instanceof Schedule.EveryHours ? HOURS : days)
                .offer(List.of(
                        new Field.Choice(DAILY, Messages.get("plans.form.when.daily")),
                        new Field.Choice(DAYS, Messages.get("plans.form.when.days")),
                        new Field.Choice(HOURS, Messages.get("plans.form.when.hours"))));
        add(
                        DAYS,
                        Messages.get("plans.form.days"),
                        Field.Kind.SEVERAL,
                        days.equals(DAILY)
                                ? DayOfWeek.SUNDAY.name()
                                : on.days().stream().map(DayOfWeek::name).collect(Collectors.joining("\n")))
                .shownWhen(when.isAnyOf(DAYS))
                .required()
                .offer(Stream.of(DayOfWeek.values())
                        .map(day -> new Field.Choice(
                                day.name(),
                                day.getDisplayName(
                                        TextStyle.FULL, CurrentLanguage.get().locale())))
                        .toList());
        add(
                        "time",
                        Messages.get("plans.form.time"),
                        Field.Kind.TEXT,
                        on.time().truncatedTo(ChronoUnit.MINUTES).toString())
                .shownWhen(when.isAnyOf(DAILY, DAYS))
                .check(PlanForm::time);
        add(
                        HOURS,
                        Messages.get("plans.form.hours"),
                        Field.Kind.TEXT,
                        Integer.toString(old.schedule() instanceof Schedule.EveryHours every ? every.hours() : 6))
                .shownWhen(when.isAnyOf(HOURS))
                .check(text -> number(text, 1, Schedule.EveryHours.MOST));
    }

    private void addRetention() {
        Retention kept = old.retention();
        Field keep = add(
                        "keep",
                        Messages.get("plans.form.keep"),
                        Field.Kind.CHOICE,
                        USUAL.contains(kept) ? Integer.toString(USUAL.indexOf(kept)) : CUSTOM)
                .offer(Stream.concat(
                                USUAL.stream()
                                        .map(each -> new Field.Choice(
                                                Integer.toString(USUAL.indexOf(each)),
                                                each.words().toString())),
                                Stream.of(new Field.Choice(CUSTOM, Messages.get("plans.form.keep.custom"))))
                        .toList());
        List<Field> counts = List.of(
                add("keep-last", Messages.get("plans.form.keep.last"), Field.Kind.TEXT, Integer.toString(kept.last())),
                add(
                        "keep-daily",
                        Messages.get("plans.form.keep.daily"),
                        Field.Kind.TEXT,
                        Integer.toString(kept.daily())),
                add(
                        "keep-weekly",
                        Messages.get("plans.form.keep.weekly"),
                        Field.Kind.TEXT,
                        Integer.toString(kept.weekly())),
                add(
                        "keep-monthly",
                        Messages.get("plans.form.keep.monthly"),
                        Field.Kind.TEXT,
                        Integer.toString(kept.monthly())));
        counts.forEach(count -> count.shownWhen(keep.isAnyOf(CUSTOM)).check(text -> number(text, 0, Retention.MOST)));
        counts.get(0).check(unused -> {
            if (counts.stream().allMatch(count -> count.text().strip().matches("0+"))) {
                throw new InputException(Text.of("plans.form.keepNone"));
            }
        });
    }

    private Plan plan() throws InputException {
        Plan.Kind kind = Plan.Kind.valueOf(text("kind"));
        Schedule schedule = text("when").equals(HOURS)
                ? new Schedule.EveryHours(number(text(HOURS), 1, Schedule.EveryHours.MOST))
                : new Schedule.OnDays(
                        text("when").equals(DAILY)
                                ? NIGHTLY.days()
                                : text(DAYS).lines().map(DayOfWeek::valueOf).collect(Collectors.toSet()),
                        time(text("time")));
        Retention retention = text("keep").equals(CUSTOM)
                ? new Retention(count("keep-last"), count("keep-daily"), count("keep-weekly"), count("keep-monthly"))
                : USUAL.get(Integer.parseInt(text("keep")));
        return new Plan(
                old.id(),
                text("name"),
                kind,
                text("hosts").lines().toList(),
                machines(),
                stillFollowed(),
                schedule,
                kind == Plan.Kind.BACKUP ? BackupDestinations.parse(text("folder")) : "",
                retention,
                !text("accept").isEmpty(),
                text("on-failure"),
                old.paused(),
                schedule.equals(old.schedule()) ? old.since() : model.jobs.now());
    }

    private Plan.Machines machines() {
        return switch (text("scope")) {
            case SEARCH -> new Plan.Search(text(SEARCH));
            case CHOSEN ->
                new Plan.Chosen(text(CHOSEN)
                        .lines()
                        .map(UUID::fromString)
                        .collect(Collectors.toUnmodifiableMap(
                                Function.identity(), uuid -> machineNames.getOrDefault(uuid, uuid.toString()))));
            default -> new Plan.All();
        };
    }

    private String matches(Plan.Search search) {
        List<String> names = chosenHosts()
                .flatMap(host -> PlanScope.among(host.machines(), search).stream())
                .map(MachineViewModel::name)
                .toList();
        return names.isEmpty()
                ? Messages.get("plans.form.matchesNone")
                : Messages.get("plans.form.matches", Listing.of(names));
    }

    private Stream<HostViewModel> chosenHosts() {
        return text("hosts").lines().flatMap(target -> model.fleet.host(target).stream());
    }

    private Field add(String id, String label, Field.Kind kind, String initial) {
        Field field = new Field(id, label, kind, initial);
        fields.add(field);
        byId.put(id, field);
        return field;
    }

    private String text(String id) {
        return requireNonNull(byId.get(id)).text().strip();
    }

    private int count(String id) throws InputException {
        return number(text(id), 0, Retention.MOST);
    }

    private static int number(String text, int lowest, int highest) throws InputException {
        int number = text.strip().matches("\\d{1,9}") ? Integer.parseInt(text.strip()) : -1;
        if (number < lowest || number > highest) {
            throw new InputException(Text.of("plans.form.badNumber", lowest, highest));
        }
        return number;
    }

    private static LocalTime time(String text) throws InputException {
        try {
            return LocalTime.parse(text.strip(), TIME);
        } catch (DateTimeParseException e) {
            throw new InputException(Text.of("plans.form.badTime"));
        }
    }
}
