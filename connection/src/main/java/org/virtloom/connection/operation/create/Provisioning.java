package org.virtloom.connection.operation.create;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.storage.ImageCopies;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.VolumeTransfer;
import org.virtloom.connection.api.storage.VolumeUploads;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainHasManagedSave;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.NetworkStart;
import org.virtloom.connection.calls.NetworkStop;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.creation.Step;
import org.virtloom.model.job.Progress;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * Makes a machine from a blueprint, on a thread and a connection of its own. After a failure or a cancel it takes back
 * each step that it made, and nothing else.
 */
public final class Provisioning {
    /** Told on any thread. */
    public interface Listener {
        void progressed(Text step, Optional<Progress> progress);
    }

    private record Undo(String what, Function<Driver, CompletableFuture<?>> action) {}

    private final Opener opener;
    private final Blueprint blueprint;
    private final Listener listener;
    private final CompletableFuture<UUID> result = new CompletableFuture<>();
    private final CompletableFuture<Done> cancelled = new CompletableFuture<>();
    private final Deque<Undo> undos = new ArrayDeque<>();

    private Provisioning(Opener opener, Blueprint blueprint, Listener listener) {
        this.opener = opener;
        this.blueprint = blueprint;
        this.listener = listener;
    }

    public static Provisioning start(Opener opener, Blueprint blueprint, boolean boot, Listener listener) {
        Provisioning work = new Provisioning(opener, blueprint, listener);
        Worker.spawn("provisioning", () -> {
            try (Driver driver = opener.open().join()) {
                work.result.complete(work.make(driver, boot));
            } catch (RuntimeException failure) {
                work.result.completeExceptionally(work.takeBack(Futures.unwrap(failure)));
            }
        });
        return work;
    }

    /** The new machine. A failure comes only after the cleaning up. */
    public CompletableFuture<UUID> result() {
        return result;
    }

    /** An upload stops at once. libvirt cannot stop a copy, which is removed when it has ended. */
    public void cancel() {
        cancelled.complete(Done.DONE);
    }

    private UUID make(Driver driver, boolean boot) {
        begin(Text.of("common.checking"));
        check(driver);
        if (blueprint.steps().stream().anyMatch(Step.Upload.class::isInstance)) {
            // Only the host can judge the XML, and it had better do so before a long upload.
            new Definitions(driver).undefine(define(driver), keepingState()).join();
            undos.pop();
        }
        for (Step step : blueprint.steps()) {
            begin(step.words());
            run(driver, step);
        }
        begin(Text.of("creation.defining"));
        if (blueprint.steps().stream().anyMatch(Step.Copy.class::isInstance)
                && blueprint.steps().stream().noneMatch(Step.Redefine.class::isInstance)) {
            requireOriginalUnchanged(driver);
        }
        DomainRef domain = define(driver);
        if (boot) {
            begin(Text.of("creation.starting"));
            RemovalPlan afterStart = planForFailedStart(driver, domain);
            undos.pop();
            undoDefinition(domain, afterStart);
            driver.call(new DomainStart(domain)).join();
        }
        return domain.uuid();
    }

    private void check(Driver driver) {
        requireNewIdentity(driver);
        requireOriginalUnchanged(driver);
        if (blueprint.needsSurvey()) {
            blueprint
                    .conflicts(new ImageSurvey(driver)
                            .wholeHost(blueprint.images())
                            .join())
                    .stream()
                    .findFirst()
                    .ifPresent(Provisioning::refuse);
        }
    }

    private void run(Driver driver, Step step) {
        VolumeUploads uploads = new VolumeUploads(opener);
        Consumer<Progress> progress = figures -> listener.progressed(step.words(), Optional.of(figures));
        if (step instanceof Step.Upload upload) {
            made(await(uploads.upload(upload.file(), upload.pool(), upload.name(), progress)));
        } else if (step instanceof Step.Seed seed) {
            made(await(uploads.upload(seed.seed().toDisc(seed.instance()), seed.pool(), seed.name(), progress)));
        } else if (step instanceof Step.Create create) {
            VolumeRef volume = driver.call(new VolumeCreate(
                            driver.call(new PoolLookup(create.volume().pool())).join(), create.toXml()))
                    .join();
            made(volume.pool() + "/" + volume.name());
        } else if (step instanceof Step.Copy copy) {
            new ImageCopies(driver)
                    .copy(copy.image(), copy.to(), () -> made(copy.to()))
                    .join();
        } else if (step instanceof Step.StartNetwork network) {
            NetworkRef ref = new NetworkRef(network.name(), network.uuid());
            if (Futures.orElse(
                            driver.call(new NetworkStart(ref)).thenApply(done -> true),
                            running -> running.is(ErrorCode.OPERATION_INVALID),
                            false)
                    .join()) {
                undos.push(new Undo(network.name(), again -> again.call(new NetworkStop(ref))));
            }
        } else if (step instanceof Step.Redefine redefine) {
            moveOriginal(driver, redefine);
        }
    }

    private void moveOriginal(Driver driver, Step.Redefine step) {
        Blueprint.Original original = blueprint.original().orElseThrow();
        requireOriginalUnchanged(driver);
        undos.push(new Undo(original.name(), again -> restore(again, original, step.overlays())));
        // Had it started in between, it would be writing to the base.
        requireOff(driver.call(new DomainDefine(step.xml(), 0)).join());
    }

    // Once it runs on the overlays, they hold its data.
    private static CompletableFuture<?> restore(Driver driver, Blueprint.Original original, List<String> overlays) {
        return driver.call(new DomainLookup(original.uuid()))
                .thenCompose(ref -> driver.call(new DomainGetXml(ref, 0)).thenCompose(xml -> {
                    if (ref.id() >= 0
                            && CloneSource.disksIn(XmlParser.parseTrusted(xml)).stream()
                                    .anyMatch(disk ->
                                            overlays.contains(disk.image().source()))) {
                        refuse(Text.of("cloning.wasStarted", original.name()));
                    }
                    return driver.call(new DomainDefine(original.xml(), 0));
                }));
    }

    private DomainRef define(Driver driver) {
        requireNewIdentity(driver);
        DomainRef domain = driver.call(new DomainDefine(blueprint.xml(), 0)).join();
        undoDefinition(domain, keepingState());
        return domain;
    }

    private void undoDefinition(DomainRef domain, RemovalPlan plan) {
        undos.push(new Undo(domain.name(), again -> new Definitions(again).undefine(domain, plan)));
    }

    // Only a start makes UEFI variables or a TPM's state. Any that a machine has before that are older than it.
    private RemovalPlan keepingState() {
        return RemovalPlan.keepingState(XmlParser.parseTrusted(blueprint.xml()));
    }

    private RemovalPlan planForFailedStart(Driver driver, DomainRef domain) {
        String xml = driver.call(new DomainGetXml(domain, Flags.Xml.INACTIVE)).join();
        String variables = new Cloning(driver).variablesFile(xml).join();
        boolean makesVariables = !variables.isEmpty()
                && Futures.orElse(
                                new ImageSurvey(driver)
                                        .look(Set.of(variables))
                                        .thenApply(seen -> seen.lacks(variables)),
                                refusal -> true,
                                false)
                        .join();
        return RemovalPlan.ofNew(XmlParser.parseTrusted(xml), makesVariables, blueprint.hasNewUuid());
    }

    // libvirt would take the document for a change to the machine that has its name and UUID.
    private void requireNewIdentity(Driver driver) {
        String name = blueprint.name();
        String uuid = XmlParser.parseTrusted(blueprint.xml())
                .childText("uuid")
                .orElse("")
                .replaceAll("[-\\s]", "");
        for (DomainRef other : driver.call(new ListDomains(Flags.Listing.ALL)).join()) {
            if (other.name().equals(name)) {
                refuse(Text.of("resources.nameTaken", name));
            }
            if (other.uuid().toString().replace("-", "").equalsIgnoreCase(uuid)) {
                refuse(Text.of("creation.uuidTaken", other.name()));
            }
        }
    }

    private void requireOriginalUnchanged(Driver driver) {
        blueprint.original().ifPresent(original -> {
            DomainRef ref = driver.call(new DomainLookup(original.uuid())).join();
            requireOff(ref);
            boolean linked = blueprint.steps().stream().anyMatch(Step.Redefine.class::isInstance);
            if (!driver.call(new DomainGetXml(ref, Flags.Xml.INACTIVE | Flags.Xml.SECURE))
                            .join()
                            .equals(original.xml())
                    || (linked
                            && (driver.call(new DomainHasManagedSave(ref)).join()
                                    || new Cloning(driver).history(ref).join() > 0))) {
                refuse(Text.of("cloning.changed", original.name()));
            }
        });
    }

    private static void requireOff(DomainRef original) {
        if (original.id() >= 0) {
            refuse(Text.of("cloning.wasStarted", original.name()));
        }
    }

    private Volume await(VolumeTransfer<Volume> transfer) {
        Futures.afterwards(cancelled, Runnable::run, transfer::cancel);
        return transfer.result().join();
    }

    private void made(Volume volume) {
        made(volume.pool() + "/" + volume.name());
    }

    private void made(String image) {
        undos.push(new Undo(image, again -> new ImageSurvey(again).discard(image)));
    }

    private void begin(Text step) {
        if (cancelled.isDone()) {
            throw new CancellationException(Text.of("common.cancelled").toString());
        }
        listener.progressed(step, Optional.empty());
    }

    // On new connections, since the loss of the first may be what failed.
    private Throwable takeBack(Throwable cause) {
        List<String> left = new ArrayList<>();
        List<Text> reasons = new ArrayList<>();
        for (Undo undo : undos) {
            listener.progressed(Text.of("creation.undoing"), Optional.empty());
            try {
                opener.with(driver -> undo.action().apply(driver).thenApply(done -> Done.DONE))
                        .join();
            } catch (RuntimeException failure) {
                left.add(undo.what());
                reasons.add(Failures.of(failure).cause());
            }
        }
        Text why = cause instanceof CancellationException
                ? Text.of("common.cancelled")
                : Failures.of(cause).cause();
        return left.isEmpty()
                ? cause
                : new ExplainedException(
                        Text.of("creation.leftBehind", why, String.join(", ", left)),
                        Text.lines(reasons).toString());
    }

    private static void refuse(Text why) {
        throw new ExplainedException(why, "");
    }
}
