package org.virtloom.ui.machine.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.InstallAdvice;
import org.virtloom.model.creation.InstallMethod;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;

/** The wizard's last page: what will be done, the checks, the XML, and then the work itself. */
final class ReviewViewModel {
    /** Hears of the machine that was made. */
    interface Created {
        void accept(HostViewModel host, UUID uuid, boolean started);
    }

    final Field xml = new Field("xml", Messages.get("resources.xml"), Field.Kind.XML, "");
    final Field start = Inputs.flag("start", Messages.get("creation.startNow"), true);
    final Checklist checklist;
    final ObjectProperty<List<String>> steps = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<Optional<JobViewModel>> running = new SimpleObjectProperty<>(Optional.empty());
    final ObjectProperty<Optional<Failure>> problem = new SimpleObjectProperty<>(Optional.empty());
    private final TargetHost target;
    private final SourceViewModel source;
    private final HardwareViewModel settings;
    private final Created created;
    private final CheckedForm<Blueprint, UUID> checked;
    private final Signal changed = new Signal();
    private Optional<Function<String, Blueprint>> planner = Optional.empty();
    private String generated = "";
    private int generation;

    ReviewViewModel(TargetHost target, SourceViewModel source, HardwareViewModel settings, Created created) {
        this.target = target;
        this.source = source;
        this.settings = settings;
        this.created = created;
        checked = new CheckedForm<>(target.jobs, target::host, this::operation);
        checklist = checked.checklist();
        checked.fixes().choosing(Fix.Option.USE_UEFI, settings::canSwitchToUefi, fix -> {
            settings.switchToUefi();
            prepare();
        });
        Stream.<ObservableValue<?>>of(checklist.findings(), checklist.accepted(), running)
                .forEach(value -> value.subscribe((before, after) -> changed.fire()));
        xml.value().subscribe((before, after) -> planner.ifPresent(known -> judge(checked::checkAfterTyping)));
        target.changed.listen(changed::fire);
    }

    /** Plans anew from the other pages. */
    void prepare() {
        int asked = ++generation;
        planner = Optional.empty();
        steps.set(List.of());
        problem.set(Optional.empty());
        checked.check();
        checklist.startChecking();
        HostQuery<List<String>> names = settings.pool()
                .map(pool -> ChoiceQueries.volumeNames(pool.name()))
                .orElse(HostQuery.of(List.of()));
        Futures.whenDone(
                target.host().read(names),
                Runnable::run,
                taken -> {
                    if (asked == generation) {
                        plan(taken);
                    }
                },
                failure -> {
                    if (asked == generation) {
                        checklist.showFailure(failure);
                    }
                });
    }

    /** For when the page is left backwards. */
    void abandon() {
        generation++;
    }

    Command create() {
        return new Command(
                "create-machine",
                Messages.get("resources.create"),
                changed.changes().map(unused -> obstacle()),
                () -> {
                    HostViewModel host = target.host();
                    Job<UUID> job =
                            checked.start(operation(planner.orElseThrow().apply(xml.text())));
                    problem.set(Optional.empty());
                    running.set(target.jobs.viewOf(job));
                    Futures.whenDone(
                            target.jobs.outcomeOf(job),
                            Runnable::run,
                            outcome -> outcome.value()
                                    .ifPresentOrElse(
                                            uuid -> created.accept(host, uuid, start.isOn() && outcome.isSuccess()),
                                            () -> {
                                                running.set(Optional.empty());
                                                problem.set(Optional.of(outcome)
                                                        .filter(Outcome::isTrouble)
                                                        .map(Outcome::failure));
                                            }),
                            never -> {});
                });
    }

    private String obstacle() {
        if (running.get().isPresent()) {
            return Messages.get("creation.underWay");
        }
        if (!target.obstacle().isEmpty()) {
            return target.obstacle();
        }
        if (checklist.findings().getValue().isEmpty()) {
            return Messages.get("common.checking");
        }
        if (checklist.allows()) {
            return "";
        }
        return checklist.needsAccepting().getValue()
                ? Messages.get("creation.acceptFirst")
                : Finding.worstFirst(checklist.findings().getValue().orElseThrow())
                        .get(0)
                        .text()
                        .toString();
    }

    private void plan(List<String> volumeNames) {
        Optional<InstallPlan> plan;
        try {
            plan = source.is(InstallMethod.XML)
                    ? Optional.empty()
                    : Optional.of(settings.plan(
                            target.platform().orElseThrow(() -> new InputException(Text.of("resources.offline"))),
                            volumeNames));
        } catch (InputException e) {
            checklist.showFailure(e);
            return;
        }
        String fresh = plan.map(InstallPlan::xml).orElseGet(settings::importedXml);
        // Going back and forth without a change keeps the user's edits.
        if (!fresh.equals(generated)) {
            generated = fresh;
            xml.value().set(fresh);
        }
        planner = Optional.of(text -> plan.map(made -> made.blueprint(text))
                .orElseGet(() -> Blueprint.of(List.of(), text, List.of(), List.of())));
        judge(checked::check);
    }

    private void judge(Runnable check) {
        check.run();
        try {
            Blueprint blueprint = operation().blueprint();
            steps.set(Stream.concat(
                            blueprint.steps().stream().map(step -> step.words().toString()),
                            Stream.of(definition(blueprint)))
                    .toList());
        } catch (InputException e) {
            checklist.show(List.of(Finding.of("bad-input", Verdict.BLOCKER, e.text())));
        }
    }

    private CreateMachine operation() throws InputException {
        Function<String, Blueprint> fromXml = planner.orElseThrow(() -> new InputException(Text.of("common.checking")));
        Inputs.require(XmlParser.parse(xml.text()).name().equals("domain"), Text.of("resources.wrongRoot", "domain"));
        return operation(fromXml.apply(xml.text()));
    }

    private CreateMachine operation(Blueprint blueprint) {
        long upload = source.medium()
                .flatMap(Medium::local)
                .map(file -> file.toFile().length())
                .orElse(0L);
        List<Finding> advice = new ArrayList<>(InstallAdvice.ofResources(
                blueprint, target.host().info().map(HostInfo::memoryBytes).orElse(0L), upload, settings.pool()));
        Stream.of(InstallMethod.values())
                .filter(method -> method != InstallMethod.XML && source.is(method))
                .forEach(method -> advice.addAll(InstallAdvice.ofSystem(
                        blueprint,
                        source.system(),
                        method,
                        target.platform().filter(GuestPlatform::isEmulated).isPresent())));
        return new CreateMachine(target.host().connection(), blueprint, start.isOn(), advice);
    }

    private String definition(Blueprint blueprint) {
        DomainOutline outline = DomainOutline.of(XmlParser.parseTrusted(blueprint.xml()));
        return Messages.get(
                "creation.step.define",
                blueprint.name(),
                target.host().name(),
                Messages.count("creation.vcpuCount", outline.vcpus()),
                Units.bytes((double) outline.memoryBytes()));
    }
}
