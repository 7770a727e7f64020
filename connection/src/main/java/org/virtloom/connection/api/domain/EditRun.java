package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.calls.DomainAttachDevice;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDetachDevice;
import org.virtloom.connection.calls.DomainPinEmulator;
import org.virtloom.connection.calls.DomainPinIoThread;
import org.virtloom.connection.calls.DomainPinVcpu;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.connection.calls.DomainSetBlockIo;
import org.virtloom.connection.calls.DomainSetDiskLimits;
import org.virtloom.connection.calls.DomainSetMemory;
import org.virtloom.connection.calls.DomainSetMemoryLimits;
import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.DomainSetNuma;
import org.virtloom.connection.calls.DomainSetPerfEvents;
import org.virtloom.connection.calls.DomainSetScheduler;
import org.virtloom.connection.calls.DomainSetVcpus;
import org.virtloom.connection.calls.DomainUpdateDevice;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.LiveStep;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.TextDiff;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** One plan being carried out, call by call. When a call fails, it tells how far it got. */
final class EditRun {
    private static final int DEFINE_VALIDATE = 1;
    private static final int METADATA_DESCRIPTION = 0;
    private static final int METADATA_TITLE = 1;

    private final Driver driver;
    private final Domain domain;
    private final DomainRef ref;
    private final EditPlan plan;
    private volatile Optional<VolumeRef> madeVolume = Optional.empty();
    private volatile int stepsDone;
    private volatile boolean defined;

    EditRun(Driver driver, Domain domain, EditPlan plan) {
        this.driver = driver;
        this.domain = domain;
        this.plan = plan;
        ref = Refs.to(domain);
    }

    CompletableFuture<Done> start() {
        CompletableFuture<Done> work = plan.volume().map(this::makeVolume).orElse(completedFuture(Done.DONE));
        for (LiveStep step : plan.steps()) {
            work = work.thenCompose(done -> perform(step)).thenApply(this::countStep);
        }
        return work.thenCompose(done -> plan.saved().map(this::save).orElse(completedFuture(Done.DONE)))
                .exceptionallyCompose(this::explain);
    }

    private synchronized Done countStep(Done done) {
        stepsDone++;
        return done;
    }

    // A pool does not know files made behind its back, and must not be asked to create over one.
    private CompletableFuture<Done> makeVolume(NewVolume volume) {
        return driver.call(new PoolLookup(volume.pool()))
                .thenCompose(pool -> Futures.orElse(driver.call(new PoolRefresh(pool)), refusal -> true, Done.DONE)
                        .thenCompose(done -> driver.call(new VolumeCreate(pool, volume.toXml()))))
                .thenApply(made -> {
                    madeVolume = Optional.of(made);
                    return Done.DONE;
                });
    }

    private CompletableFuture<Done> save(EditPlan.Rewrite rewrite) {
        // The steps before may have taken seconds.
        CompletableFuture<Done> unchanged = stepsDone == 0 && madeVolume.isEmpty()
                ? completedFuture(Done.DONE)
                : new Editing(driver).read(domain, true).thenApply(current -> {
                    if (!current.saved().equals(Optional.of(rewrite.before()))) {
                        throw new Editing.Overtaken(
                                current,
                                TextDiff.unified(
                                        rewrite.before(), current.saved().orElse("")));
                    }
                    return Done.DONE;
                });
        return unchanged
                .thenCompose(done -> define(rewrite))
                .thenCompose(done -> plan.newName()
                        .map(name -> driver.call(new DomainRename(ref, name)))
                        .orElse(completedFuture(Done.DONE)));
    }

    // A definition cannot rename, so it keeps the old name; the renaming follows.
    private CompletableFuture<Done> define(EditPlan.Rewrite rewrite) {
        String xml = rewrite.after();
        if (plan.newName().isPresent()) {
            XmlElement before = XmlParser.parseTrusted(rewrite.before());
            XmlElement after = XmlParser.parseTrusted(xml);
            DomainSetting.NAME.write(after, DomainSetting.NAME.read(before));
            if (after.toTidyXml().equals(before.toTidyXml())) {
                return completedFuture(Done.DONE);
            }
            xml = after.toXml();
        }
        return driver.call(new DomainDefine(xml, plan.validate() ? DEFINE_VALIDATE : 0))
                .thenApply(made -> {
                    defined = true;
                    return Done.DONE;
                });
    }

    private CompletableFuture<Done> explain(Throwable thrown) {
        Throwable cause = Futures.unwrap(thrown);
        if (ConnectionException.hidesOutcome(cause)) {
            return failedFuture(cause);
        }
        if (stepsDone == 0 && !defined) {
            // Only after a clear refusal is it certain that nothing uses the new, empty volume.
            boolean refused = cause instanceof LibvirtException || cause instanceof Editing.Overtaken;
            CompletableFuture<Done> tidied = madeVolume
                    .filter(volume -> refused)
                    .map(volume -> driver.call(new VolumeDelete(volume)))
                    .orElse(completedFuture(Done.DONE));
            return tidied.handle((done, ignored) -> cause).thenCompose(CompletableFuture::failedFuture);
        }
        Failure failure = cause instanceof Editing.Overtaken
                ? new Failure(Text.of("edit.savedOvertaken"), "")
                : Failures.of(cause);
        boolean liveComplete = stepsDone == plan.steps().size() && !defined;
        return failedFuture(new ExplainedException(
                liveComplete ? Text.of("edit.liveOnly", failure.cause()) : Text.of("edit.halfway", failure.cause()),
                failure.detail()));
    }

    private CompletableFuture<Done> perform(LiveStep step) {
        int live = Flags.Affect.LIVE;
        if (step instanceof LiveStep.Describe describe) {
            return driver.call(new DomainSetMetadata(
                    ref,
                    describe.title() ? METADATA_TITLE : METADATA_DESCRIPTION,
                    describe.text().isEmpty() ? null : describe.text(),
                    null,
                    null,
                    live));
        }
        if (step instanceof LiveStep.SetVcpus vcpus) {
            return driver.call(new DomainSetVcpus(ref, vcpus.count(), live));
        }
        if (step instanceof LiveStep.SetMemory memory) {
            return driver.call(new DomainSetMemory(ref, memory.kibibytes(), live));
        }
        if (step instanceof LiveStep.SetPin pin) {
            CompletableFuture<CpuSet> cpus =
                    pin.cpus().isEmpty() ? new HostChoices(driver).onlineCpus() : completedFuture(pin.cpus());
            return cpus.thenApply(CpuSet::toMap)
                    .thenCompose(map -> driver.call(
                            switch (pin.target().kind()) {
                                case VCPU -> new DomainPinVcpu(ref, pin.target().number(), map, live);
                                case EMULATOR -> new DomainPinEmulator(ref, map, live);
                                case IOTHREAD ->
                                    new DomainPinIoThread(ref, pin.target().number(), map, live);
                            }));
        }
        if (step instanceof LiveStep.Tune tune) {
            return driver.call(
                    switch (tune.group()) {
                        case SCHEDULER -> new DomainSetScheduler(ref, tune.params(), live);
                        case MEMORY -> new DomainSetMemoryLimits(ref, tune.params(), live);
                        case BLOCK_IO -> new DomainSetBlockIo(ref, tune.params(), live);
                        case NUMA -> new DomainSetNuma(ref, tune.params(), live);
                        case PERF -> new DomainSetPerfEvents(ref, tune.params(), live);
                        case DISK -> new DomainSetDiskLimits(ref, tune.disk(), tune.params(), live);
                    });
        }
        LiveStep.OnDevice device = (LiveStep.OnDevice) step;
        return driver.call(
                switch (device.verb()) {
                    case ATTACH -> new DomainAttachDevice(ref, device.xml(), live);
                    case DETACH -> new DomainDetachDevice(ref, device.xml(), live);
                    case UPDATE -> new DomainUpdateDevice(ref, device.xml(), live);
                });
    }
}
