package org.virtloom.connection.operation.plan;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.QueuedJob;
import org.virtloom.connection.operation.snapshot.RotateSnapshots;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Redaction;
import org.virtloom.model.text.Text;

/**
 * Runs a plan on one machine after the other. A machine or host that fails does not stop the rest. Its methods block.
 */
public record PlanRunner(Plan plan, PlanHosts hosts, Scheduler scheduler, ZoneId zone) {
    /** What a run would do to a machine. {@code stopped} says that it would fail, and the lines then say why. */
    public record Forecast(String name, boolean stopped, List<Text> lines) {}

    private record Subject(String target, Host host, Domain machine) {}

    /** A host to search for machines. A search by host name treats its machines as if they were on {@code home}. */
    private record Place(String target, String home, Predicate<UUID> takes) {}

    /** The machines that were found, and a failure for each host or machine that was not. */
    private record Survey(List<Subject> subjects, List<PlanRun.Result> failures) {}

    /** Runs the plan. It shows its progress in {@code whole}, and stops when that job is cancelled. */
    public PlanRun run(Job<?> whole, Consumer<PlanRun.Result> onResult) {
        Instant started = scheduler.now();
        Survey survey = survey();
        List<PlanRun.Result> results = new ArrayList<>(survey.failures);
        results.forEach(missed -> hosts.missed(plan, missed));
        results.forEach(onResult);
        for (Subject subject : survey.subjects) {
            if (whole.isCancelled()) {
                break;
            }
            Text place = Text.of(
                    "plans.run.at",
                    subject.machine.name(),
                    results.size() - survey.failures.size() + 1,
                    survey.subjects.size());
            whole.setNote(place);
            QueuedJob<?> queued = (plan.kind() == Plan.Kind.BACKUP
                            ? backingUp(subject)
                            : snapshotting(subject, scheduler.now()))
                    .queue(accepted());
            queued.job().trace().setPlan(plan.name());
            Job<?> job = queued.start();
            job.listen(() -> whole.setProgress(job.progress()));
            whole.onCancel(job::cancel);
            Outcome<?> outcome = job.outcome().join();
            PlanRun.Result result = new PlanRun.Result(
                    subject.target,
                    subject.machine.name(),
                    Optional.of(subject.machine.uuid()),
                    outcome.isSuccess(),
                    words(outcome.failure(), outcome.isSuccess()));
            results.add(result);
            onResult.accept(result);
        }
        return new PlanRun(started, whole.isCancelled(), results);
    }

    /** What a run at this time would do and remove, if the hosts stay as they are. It changes nothing. */
    public List<Forecast> forecast(Instant time) {
        Survey survey = survey();
        return Stream.concat(
                        survey.failures.stream()
                                .map(failure ->
                                        new Forecast(failure.name(), true, List.of(Text.verbatim(failure.message())))),
                        survey.subjects.stream()
                                .map(subject -> plan.kind() == Plan.Kind.BACKUP
                                        ? forecast(subject, backingUp(subject), intent -> intent.words(time))
                                        : forecast(subject, snapshotting(subject, time), RotateSnapshots.Plan::words)))
                .toList();
    }

    private <P> Forecast forecast(Subject subject, Operation<P, ?> operation, Function<P, List<Text>> words) {
        String name = subject.machine.name();
        try {
            Checked<P> checked = operation.check().join();
            return checked.obstacle(accepted())
                    .map(reason -> new Forecast(
                            name,
                            true,
                            List.of(Text.sentences(Text.of("plans.preview.stopped"), reason.text(), reason.advice()))))
                    .orElseGet(() ->
                            new Forecast(name, false, words.apply(checked.plan().orElseThrow())));
        } catch (CompletionException unread) {
            return new Forecast(name, true, List.of(Failures.of(unread).cause()));
        }
    }

    private Survey survey() {
        Map<UUID, Subject> found = new LinkedHashMap<>();
        Map<String, PlanRun.Result> failures = new LinkedHashMap<>();
        for (Place place : places()) {
            String target = place.target;
            try {
                Host host = hosts.connect(target).join();
                for (Domain machine :
                        host.read(hosts.machines(place.home, plan.machines())).join()) {
                    // A migration can leave a machine defined on two hosts. The running one has the current data.
                    if (place.takes.test(machine.uuid())) {
                        found.merge(
                                machine.uuid(),
                                new Subject(target, host, machine),
                                (first, second) -> machine.state().isActive() ? second : first);
                    }
                }
            } catch (InputException | CompletionException unreached) {
                failures.put(
                        target,
                        new PlanRun.Result(
                                target,
                                hosts.nameOf(target),
                                Optional.empty(),
                                false,
                                words(Failures.of(unreached), false)));
            }
        }
        return new Survey(
                List.copyOf(found.values()),
                failures.isEmpty() ? absent(found.keySet()) : List.copyOf(failures.values()));
    }

    private List<Place> places() {
        Map<List<String>, Set<UUID>> away = new LinkedHashMap<>();
        plan.moved()
                .forEach(move -> away.computeIfAbsent(List.of(move.to(), move.from()), route -> new HashSet<>())
                        .add(move.machine()));
        return Stream.concat(
                        plan.hosts().stream().map(target -> new Place(target, target, machine -> true)),
                        away.entrySet().stream()
                                .map(each -> new Place(
                                        each.getKey().get(0), each.getKey().get(1), each.getValue()::contains)))
                .toList();
    }

    /** Reports missing machines as failures, so that a plan without machines does not look successful. */
    private List<PlanRun.Result> absent(Set<UUID> found) {
        String target = plan.hosts().get(0);
        if (plan.machines() instanceof Plan.Chosen chosen && !chosen.names().isEmpty()) {
            return chosen.names().entrySet().stream()
                    .filter(each -> !found.contains(each.getKey()))
                    .map(each -> new PlanRun.Result(
                            target,
                            each.getValue(),
                            Optional.of(each.getKey()),
                            false,
                            inEnglish(Text.of("plans.run.gone"))))
                    .toList();
        }
        return found.isEmpty()
                ? List.of(new PlanRun.Result(
                        target,
                        inEnglish(plan.machines().words()),
                        Optional.empty(),
                        false,
                        inEnglish(Text.of("plans.run.noMachine"))))
                : List.of();
    }

    private BackUpAndPrune backingUp(Subject subject) {
        return new BackUpAndPrune(
                subject.host,
                subject.machine,
                new BackupRequest(plan.folder(), plan.id(), false, Set.of()),
                Optional.of(plan.retention()),
                zone);
    }

    private RotateSnapshots snapshotting(Subject subject, Instant time) {
        return new RotateSnapshots(subject.host, subject.machine, plan.snapshots(time, zone));
    }

    private Accepted accepted() {
        return plan.acceptsWarnings() ? Accepted.ALL : Accepted.NONE;
    }

    // The result is stored, and read by other versions and by the user's command, so it is plain English text.
    private static String words(Failure end, boolean succeeded) {
        return Redaction.withoutSecrets(
                inEnglish(end.cause()) + (succeeded || end.detail().isEmpty() ? "" : "\n" + end.detail()));
    }

    private static String inEnglish(Text text) {
        return CurrentLanguage.forScripts(text::toString);
    }
}
