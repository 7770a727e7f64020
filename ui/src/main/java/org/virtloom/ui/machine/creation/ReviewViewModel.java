package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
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
import org.virtloom.model.creation.InstallAdvice;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.MachineRequest;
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
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.editing.Fact;

/** The wizard's last page: what will be done, the checks, the XML, and then the work itself. */
final class ReviewViewModel {
    /** Receives the new machine, and the tab to open for it. */
    interface Created {
        void accept(HostViewModel host, UUID uuid, Optional<DetailTab> tab);
    }

    final ObjectProperty<List<Fact>> summary = new SimpleObjectProperty<>(List.of());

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
    private Optional<InstallPlan> plan = Optional.empty();
    private boolean planned;
    private boolean outdated;
    private String generated = "";
    private int generation;

    ReviewViewModel(SourceViewModel source, HardwareViewModel settings, Created created) {
        target = source.target;
        start.shownWhen(source.kind.map(kind -> kind != SourceKind.TREE));
        this.source = source;
        this.settings = settings;
        this.created = created;
        checked = new CheckedForm<>(target.jobs, target::host, () -> operation(starts()));
        checklist = checked.checklist();
        checked.fixes().choosing(Fix.Option.USE_UEFI, settings::canSwitchToUefi, fix -> {
            settings.switchToUefi();
            prepare();
        });
        Stream.<ObservableValue<?>>of(checklist.findings(), checklist.accepted(), running)
                .forEach(value -> value.subscribe((before, after) -> changed.fire()));
        xml.value().subscribe((before, after) -> {
            if (planned) {
                judge(checked::checkAfterTyping);
            }
        });
        target.changed.listen(() -> {
            if (outdated && !target.isReading()) {
                replan();
            }
            changed.fire();
        });
    }

    /** Builds the plan again from the other pages. */
    void prepare() {
        problem.set(Optional.empty());
        replan();
    }

    /** Called when the user goes back from this page. */
    void abandon() {
        generation++;
        outdated = false;
    }

    Command create() {
        return new Command(
                "create-machine",
                Messages.get("resources.create"),
                changed.changes().map(unused -> obstacle()),
                () -> make(starts(), Optional.of(DetailTab.CONSOLE).filter(tab -> starts())));
    }

    /** Makes the machine without starting it, so that all its hardware can be changed before the installation. */
    Command customise() {
        return new Command(
                "customise",
                Messages.get("creation.customise"),
                changed.changes()
                        .map(unused ->
                                source.is(SourceKind.TREE) ? Messages.get("creation.treeMustStart") : obstacle()),
                () -> make(false, Optional.of(DetailTab.HARDWARE)));
    }

    private boolean starts() {
        return start.isOn() || !start.shown().getValue();
    }

    private void replan() {
        int asked = ++generation;
        planned = false;
        outdated = false;
        steps.set(List.of());
        summary.set(List.of());
        checked.check();
        checklist.startChecking();
        HostQuery<List<String>> names = target.offer()
                .map(offer -> ChoiceQueries.volumeNames(offer, settings.pool()))
                .orElse(HostQuery.of(List.of()));
        Futures.whenDone(
                target.host().read(names).thenCombine(settings.drivers.read(), Map::entry),
                target.jobs.ui(),
                read -> {
                    if (asked == generation) {
                        plan(read.getKey(), read.getValue());
                    }
                },
                failure -> {
                    if (asked == generation) {
                        checklist.showFailure(failure);
                    }
                });
    }

    private void make(boolean boot, Optional<DetailTab> tab) {
        HostViewModel host = target.host();
        Job<UUID> job = checked.start(operation(blueprint(), boot));
        problem.set(Optional.empty());
        running.set(target.jobs.viewOf(job));
        Futures.whenDone(
                target.jobs.outcomeOf(job),
                Runnable::run,
                outcome -> outcome.value()
                        .ifPresentOrElse(
                                uuid -> created.accept(host, uuid, tab.filter(any -> outcome.isSuccess())), () -> {
                                    running.set(Optional.empty());
                                    problem.set(Optional.of(outcome)
                                            .filter(Outcome::isTrouble)
                                            .map(Outcome::failure));
                                    // Reload, so that what remains on the host, such as a download, is not created
                                    // again.
                                    if (outcome.is(Outcome.Kind.PARTLY_DONE)) {
                                        target.reload();
                                        outdated = true;
                                        checklist.startChecking();
                                    }
                                }),
                never -> {});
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

    private void plan(List<String> volumeNames, Optional<MachineRequest.Drivers> drivers) {
        try {
            plan = source.is(SourceKind.XML)
                    ? Optional.empty()
                    : Optional.of(new InstallPlan(
                            target.offer().orElseThrow(() -> new InputException(Text.of("resources.offline"))),
                            settings.request(drivers),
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
        planned = true;
        judge(checked::check);
    }

    private void judge(Runnable check) {
        check.run();
        try {
            Blueprint blueprint = operation(starts()).blueprint();
            summary.set(MachineSummary.of(
                    blueprint, plan.map(any -> source.system()).filter(any -> !source.is(SourceKind.CONTAINER))));
            steps.set(Stream.concat(
                            blueprint.steps().stream().map(step -> step.words().toString()),
                            Stream.of(Messages.get(
                                    "creation.step.define",
                                    blueprint.name(),
                                    target.host().name())))
                    .toList());
        } catch (InputException e) {
            checklist.show(List.of(Finding.of("bad-input", Verdict.BLOCKER, e.text())));
        }
    }

    private CreateMachine operation(boolean boot) throws InputException {
        Inputs.require(planned, Text.of("common.checking"));
        Inputs.require(XmlParser.parse(xml.text()).name().equals("domain"), Text.of("resources.wrongRoot", "domain"));
        return operation(blueprint(), boot);
    }

    private Blueprint blueprint() {
        return plan.map(made -> made.blueprint(xml.text()))
                .orElseGet(() -> Blueprint.of(List.of(), xml.text(), List.of(), List.of()));
    }

    private CreateMachine operation(Blueprint blueprint, boolean boot) {
        List<Finding> advice = plan.map(made -> made.advice(blueprint))
                .or(() -> target.offer().map(offer -> InstallAdvice.ofResources(blueprint, offer)))
                .orElse(List.of());
        return new CreateMachine(target.host().connection(), blueprint, boot, advice);
    }
}
