package org.virtloom.ui.machine.creation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.create.Creation;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.InstallMethod;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;

/** The wizard's last page: what will be done, the checks, the XML, and then the work itself. */
final class ReviewViewModel {
    final Field xml = new Field("xml", Messages.get("resources.xml"), Field.Kind.XML, "");
    final Field start = Inputs.flag("start", Messages.get("creation.startNow"), true);
    final Checklist checklist = new Checklist();
    final ObjectProperty<List<String>> steps = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<Optional<JobControl>> running = new SimpleObjectProperty<>(Optional.empty());
    final ObjectProperty<Optional<Failure>> problem = new SimpleObjectProperty<>(Optional.empty());
    private final TargetHost target;
    private final SourceViewModel source;
    private final HardwareViewModel settings;
    private final BiConsumer<HostViewModel, UUID> created;
    private final Signal changed = new Signal();
    private Optional<Function<String, Blueprint>> planner = Optional.empty();
    private Optional<StorageMap> storage = Optional.empty();
    private String generated = "";
    private int generation;

    ReviewViewModel(
            TargetHost target,
            SourceViewModel source,
            HardwareViewModel settings,
            BiConsumer<HostViewModel, UUID> created) {
        this.target = target;
        this.source = source;
        this.settings = settings;
        this.created = created;
        Stream.<ObservableValue<?>>of(checklist.findings(), checklist.accepted(), running)
                .forEach(value -> value.subscribe((before, after) -> changed.fire()));
        xml.value().subscribe((before, after) -> judge());
        target.changed.listen(changed::fire);
    }

    /** Plans anew from the other pages. */
    void prepare() {
        int asked = ++generation;
        planner = Optional.empty();
        storage = Optional.empty();
        steps.set(List.of());
        problem.set(Optional.empty());
        checklist.startChecking();
        Optional<Pool> pool = settings.pool();
        whenCurrent(
                asked,
                driver -> pool.map(chosen -> new Creation(driver).volumeNames(chosen.name()))
                        .orElseGet(() -> completedFuture(List.of())),
                names -> {
                    try {
                        plan(names, asked);
                    } catch (InputException e) {
                        checklist.showFailure(e);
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
                    ProvisionJob job = new ProvisionJob(
                            target.scope(), planner.orElseThrow().apply(xml.text()), start.isOn());
                    problem.set(Optional.empty());
                    running.set(Optional.of(job.control));
                    Futures.whenDone(job.result, Runnable::run, uuid -> created.accept(host, uuid), failure -> {
                        running.set(Optional.empty());
                        problem.set(Optional.of(failure)
                                .filter(cause -> !(cause instanceof CancellationException))
                                .map(Failures::of));
                    });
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

    private void plan(List<String> volumeNames, int asked) throws InputException {
        Optional<InstallPlan> plan = source.is(InstallMethod.XML)
                ? Optional.empty()
                : Optional.of(settings.plan(
                        target.platform().orElseThrow(() -> new InputException(Text.of("resources.offline"))),
                        volumeNames));
        Function<String, Blueprint> fromXml = text -> plan.map(made -> made.blueprint(text))
                .orElseGet(() -> Blueprint.of(List.of(), text, List.of(), List.of()));
        String fresh = plan.map(InstallPlan::xml).orElseGet(settings::importedXml);
        // Going back and forth without a change keeps the user's edits.
        if (!fresh.equals(generated)) {
            generated = fresh;
            xml.value().set(fresh);
        }
        Blueprint first = fromXml.apply(fresh);
        Runnable ready = () -> {
            planner = Optional.of(fromXml);
            judge();
        };
        if (first.needsSurvey()) {
            whenCurrent(asked, driver -> new ImageSurvey(driver).wholeHost(first.images()), seen -> {
                storage = Optional.of(seen);
                ready.run();
            });
        } else {
            ready.run();
        }
    }

    private void judge() {
        planner.ifPresent(fromXml -> {
            try {
                Inputs.require(
                        XmlParser.parse(xml.text()).name().equals("domain"), Text.of("resources.wrongRoot", "domain"));
                Blueprint blueprint = fromXml.apply(xml.text());
                steps.set(Stream.concat(
                                blueprint.steps().stream()
                                        .map(step -> step.words().toString()),
                                Stream.of(definition(blueprint)))
                        .toList());
                checklist.show(Finding.worstFirst(Stream.concat(
                                storage.stream()
                                        .flatMap(seen -> blueprint.conflicts(seen).stream())
                                        .map(conflict -> Finding.of("image-in-use", Verdict.BLOCKER, conflict)),
                                advice(blueprint).stream())
                        .toList()));
            } catch (InputException e) {
                checklist.show(List.of(Finding.of("bad-input", Verdict.BLOCKER, e.text())));
            }
        });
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

    private List<Finding> advice(Blueprint blueprint) {
        List<Finding> found = new ArrayList<>();
        XmlElement domain = XmlParser.parseTrusted(blueprint.xml());
        DomainOutline outline = DomainOutline.of(domain);
        target.host()
                .info()
                .filter(host -> host.memoryBytes() > 0 && outline.memoryBytes() > host.memoryBytes())
                .ifPresent(host -> found.add(Finding.of(
                        "too-much-memory", Verdict.WARNING, Text.of("creation.tooMuchMemory", Units.bytes((double)
                                host.memoryBytes())))));
        long upload = source.medium()
                .flatMap(Medium::local)
                .map(file -> file.toFile().length())
                .orElse(0L);
        settings.pool()
                .filter(pool -> pool.availableBytes() > 0 && upload > pool.availableBytes())
                .ifPresent(pool -> found.add(Finding.of(
                        "space-short",
                        Verdict.WARNING,
                        Text.of("creation.noRoom", Units.bytes((double) upload), pool.name(), Units.bytes((double)
                                pool.availableBytes())))));
        if (source.is(InstallMethod.XML)) {
            return found;
        }
        OsProfile system = source.system();
        if (system.has(OsProfile.Trait.NEEDS_UEFI) && !outline.uefi()) {
            found.add(new Finding(
                    "no-uefi",
                    Verdict.WARNING,
                    Text.of("creation.noUefi", system.name()),
                    Text.of("creation.noUefiFix")));
        }
        if (system.has(OsProfile.Trait.NEEDS_TPM)
                && domain.child("devices", "tpm").isEmpty()) {
            found.add(new Finding(
                    "no-tpm", Verdict.WARNING, Text.of("creation.noTpm", system.name()), Text.of("creation.noTpmFix")));
        }
        if (target.platform().filter(GuestPlatform::isEmulated).isPresent()) {
            found.add(new Finding(
                    "emulated", Verdict.NOTE, Text.of("creation.emulated"), Text.of("creation.emulatedFix")));
        }
        if (source.is(InstallMethod.ISO) || source.is(InstallMethod.NETWORK)) {
            found.add(Finding.of("boot-order", Verdict.NOTE, Text.of("creation.bootOrder")));
        }
        return found;
    }

    private <T> void whenCurrent(int asked, Function<Driver, CompletableFuture<T>> read, Consumer<T> then) {
        Futures.whenDone(
                target.host().withDriver(read),
                target.scope().ui(),
                answer -> {
                    if (asked == generation) {
                        then.accept(answer);
                    }
                },
                failure -> {
                    if (asked == generation) {
                        checklist.showFailure(failure);
                    }
                });
    }
}
