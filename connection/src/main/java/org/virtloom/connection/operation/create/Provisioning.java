package org.virtloom.connection.operation.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.storage.ImageCopies;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainHasManagedSave;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.ImageImport;
import org.virtloom.connection.operation.transfer.Upload;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.creation.HostSetup;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.creation.Step;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** The steps that create a machine from a blueprint. Each can be undone. */
final class Provisioning {
    private final Steps steps;
    private final Blueprint blueprint;
    private final Environment environment;
    private final List<Text> downloads = new ArrayList<>();
    private String firstStart;

    Provisioning(Steps steps, Host host, Blueprint blueprint) {
        this.steps = steps;
        this.blueprint = blueprint;
        environment = host.endpoint().environment();
        firstStart = blueprint.xml();
    }

    UUID make(boolean boot) {
        // An upload stops at once on cancel. libvirt cannot stop a copy, so that is removed after it has ended.
        steps.offerCancel("cancel-creation");
        steps.job().setQuitWarning(Text.of("creation.quit"));
        if (has(Step.Import.class) || has(Step.Fetch.class) || has(Step.Installer.class)) {
            // Only the host can validate the XML, so let it do that before a long transfer.
            define(blueprint.xml(), this::keepingState);
            steps.undoLast();
        }
        for (Step step : blueprint.steps()) {
            steps.begin(step.words());
            run(step);
        }
        steps.begin(Text.of("creation.defining"));
        if (has(Step.Copy.class) && !has(Step.Redefine.class)) {
            requireOriginalUnchanged();
        }
        AtomicReference<RemovalPlan> removal = new AtomicReference<>(keepingState());
        DomainRef domain = define(firstStart, () -> requireNonNull(removal.get()));
        if (boot) {
            steps.begin(Text.of("creation.starting"));
            removal.set(planForFailedStart(domain));
            steps.call(new DomainStart(domain));
            blueprint.steps(Step.Installer.class).forEach(installer -> forgetInstaller(domain, installer));
        }
        return domain.uuid();
    }

    /** A message about the result of each download. */
    List<Text> downloads() {
        return downloads;
    }

    // libvirt would treat the XML as a change to an existing machine with the same name and UUID.
    void requireNewIdentity() {
        String name = blueprint.name();
        String uuid = XmlParser.parseTrusted(blueprint.xml())
                .childText("uuid")
                .orElse("")
                .replaceAll("[-\\s]", "");
        for (DomainRef other : steps.call(new ListDomains(Flags.Listing.ALL))) {
            steps.require(!other.name().equals(name), "name-taken", Text.of("resources.nameTaken", name));
            steps.require(
                    !other.uuid().toString().replace("-", "").equalsIgnoreCase(uuid),
                    "uuid-taken",
                    Text.of("creation.uuidTaken", other.name()));
        }
    }

    void requireOriginalUnchanged() {
        blueprint.original().ifPresent(original -> {
            DomainRef ref = steps.call(new DomainLookup(original.uuid()));
            requireOff(ref);
            boolean changed = !new Definitions(steps.driver()).saved(ref).join().equals(original.xml())
                    || (has(Step.Redefine.class)
                            && (steps.call(new DomainHasManagedSave(ref))
                                    || new Cloning(steps.driver()).history(ref).join() > 0));
            steps.require(!changed, "original-changed", Text.of("cloning.changed", original.name()));
        });
    }

    private void run(Step step) {
        Driver driver = steps.driver();
        if (step instanceof Step.Import image) {
            new ImageImport(steps).of(image.medium(), image.pool(), image.name());
        } else if (step instanceof Step.Seed seed) {
            new Upload(steps).of(seed.seed().toDisc(seed.instance()), seed.pool(), seed.name());
        } else if (step instanceof Step.Fetch fetch) {
            Text kept = new Fetching(steps, environment).image(fetch);
            downloads.add(kept);
            steps.keepAlso(kept);
        } else if (step instanceof Step.Installer installer) {
            firstStart = installer.firstStart(blueprint.xml(), new Fetching(steps, environment).installer(installer));
        } else if (step instanceof Step.Create planned) {
            // The size of an image that was downloaded or unpacked is known only now.
            Step.Create create = planned.base()
                    .filter(base -> base.format().isEmpty()
                            || blueprint.steps(Step.Import.class).stream()
                                    .anyMatch(image -> image.name().equals(HostPaths.fileName(base.source()))))
                    .map(base -> planned.fittedTo(new Volumes(driver)
                            .describe(planned.volume().pool(), HostPaths.fileName(base.source()))
                            .join()))
                    .orElse(planned);
            PoolRef pool = steps.call(new PoolLookup(create.volume().pool()));
            String image = pool.name() + "/" + create.volume().name();
            steps.make(image, () -> driver.call(new VolumeCreate(pool, create.toXml())), volume -> discard(image));
        } else if (step instanceof Step.Copy copy) {
            ImageCopies copies = new ImageCopies(driver);
            Volume original =
                    steps.make(copy.to(), () -> copies.copy(copy.image(), copy.to()), copied -> discard(copy.to()));
            steps.require(
                    !copies.wasWritten(original).join(), "image-written", Text.of("cloning.written", copy.image()));
        } else if (step instanceof HostSetup setup) {
            new HostPreparation(steps).run(setup, blueprint.newVolumes());
        } else if (step instanceof Step.Redefine redefine) {
            moveOriginal(redefine);
        }
    }

    // QEMU has loaded the kernel and initrd, and the next start boots from the disk.
    private void forgetInstaller(DomainRef domain, Step.Installer installer) {
        steps.keep(Text.of("creation.installerStays", domain.name()));
        XmlElement saved = XmlParser.parseTrusted(
                new Definitions(steps.driver()).saved(domain).join());
        steps.call(new DomainDefine(Step.Installer.laterStarts(saved, blueprint.xml()), 0));
        for (String name : List.of(installer.kernel(), installer.initrd())) {
            steps.keep(Text.of("creation.installerFilesStay", installer.pool().name()));
            steps.call(new VolumeDelete(new Volumes(steps.driver())
                    .lookUp(installer.pool().name(), name)
                    .join()));
        }
    }

    private void moveOriginal(Step.Redefine step) {
        Blueprint.Original original = blueprint.original().orElseThrow();
        requireOriginalUnchanged();
        DomainRef moved = steps.make(
                original.name(),
                () -> steps.driver().call(new DomainDefine(step.xml(), 0)),
                defined -> restore(original, step.overlays()));
        // If the original had started in between, it would be writing to the base image.
        requireOff(moved);
    }

    // Once the original has run on the overlays, they hold its data, and it cannot be moved back.
    private void restore(Blueprint.Original original, List<String> overlays) {
        DomainRef ref = steps.call(new DomainLookup(original.uuid()));
        if (CloneSource.disksIn(XmlParser.parseTrusted(steps.call(new DomainGetXml(ref, 0)))).stream()
                .anyMatch(disk -> overlays.contains(disk.image().source()))) {
            requireOff(ref);
        }
        steps.call(new DomainDefine(original.xml(), 0));
    }

    private DomainRef define(String xml, Supplier<RemovalPlan> removal) {
        requireNewIdentity();
        return steps.make(blueprint.name(), () -> steps.driver().call(new DomainDefine(xml, 0)), domain -> {
            // Undefining a running machine would make it transient, and it would disappear when it stops.
            requireOff(steps.call(new DomainLookup(domain.uuid())));
            new Definitions(steps.driver()).undefine(domain, removal.get()).join();
        });
    }

    // Only a start creates UEFI variables or TPM state. Files that exist before that are not ours to delete.
    private RemovalPlan keepingState() {
        return RemovalPlan.keepingState(XmlParser.parseTrusted(blueprint.xml()));
    }

    private RemovalPlan planForFailedStart(DomainRef domain) {
        String xml = steps.call(new DomainGetXml(domain, Flags.Xml.INACTIVE));
        String variables = new Cloning(steps.driver()).variablesFile(xml).join();
        boolean makesVariables = !variables.isEmpty()
                && Futures.orElse(
                                new ImageSurvey(steps.driver())
                                        .look(Set.of(variables))
                                        .thenApply(seen -> seen.lacks(variables)),
                                refusal -> true,
                                false)
                        .join();
        return RemovalPlan.ofNew(XmlParser.parseTrusted(xml), makesVariables, blueprint.hasNewUuid());
    }

    private void requireOff(DomainRef machine) {
        steps.require(machine.id() < 0, "machine-started", Text.of("cloning.wasStarted", machine.name()));
    }

    private void discard(String image) {
        new ImageSurvey(steps.driver()).discard(image).join();
    }

    private boolean has(Class<? extends Step> kind) {
        return !blueprint.steps(kind).isEmpty();
    }
}
