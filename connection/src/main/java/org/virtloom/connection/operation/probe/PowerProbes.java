package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DetailGroups;
import org.virtloom.connection.calls.DomainAbortJob;
import org.virtloom.connection.calls.DomainCoreDump;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainFreeze;
import org.virtloom.connection.calls.DomainGetGuestInfo;
import org.virtloom.connection.calls.DomainGetSshKeys;
import org.virtloom.connection.calls.DomainGetTime;
import org.virtloom.connection.calls.DomainInjectNmi;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.calls.DomainManagedSaveRemove;
import org.virtloom.connection.calls.DomainOpenConsole;
import org.virtloom.connection.calls.DomainOpenGraphicsFd;
import org.virtloom.connection.calls.DomainReboot;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.calls.DomainRestoreFromFile;
import org.virtloom.connection.calls.DomainResume;
import org.virtloom.connection.calls.DomainSaveToFile;
import org.virtloom.connection.calls.DomainScreenshot;
import org.virtloom.connection.calls.DomainSendKey;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.DomainSetMemoryStatsPeriod;
import org.virtloom.connection.calls.DomainSetSshKeys;
import org.virtloom.connection.calls.DomainSetTime;
import org.virtloom.connection.calls.DomainSetUserPassword;
import org.virtloom.connection.calls.DomainShutdown;
import org.virtloom.connection.calls.DomainShutdownBy;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainStartDirtyRateCalc;
import org.virtloom.connection.calls.DomainStartWith;
import org.virtloom.connection.calls.DomainStats;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.DomainSuspendGuest;
import org.virtloom.connection.calls.DomainThaw;
import org.virtloom.connection.calls.DomainTrim;
import org.virtloom.connection.calls.DomainWakeUp;
import org.virtloom.connection.calls.DomainXmlToNative;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrateConfirm;
import org.virtloom.connection.calls.MigrateFinish;
import org.virtloom.connection.calls.MigratePerform;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.calls.MigrateSetDowntime;
import org.virtloom.connection.calls.MigrateSetSpeed;
import org.virtloom.connection.calls.MigrateStartPostCopy;
import org.virtloom.connection.calls.SavedStateGetXml;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.xml.XmlParser;

/** The probes of the calls that start, stop and save a machine, and of those to its agent. */
final class PowerProbes {
    private PowerProbes() {}

    static void register(OutcomeProbes probes) {
        action(probes, DomainStart.class, LifecycleAction.START);
        probes.on(DomainStartWith.class, PowerProbes::started);
        action(probes, DomainShutdownBy.class, LifecycleAction.SHUT_DOWN);

        action(probes, DomainSuspend.class, LifecycleAction.PAUSE);
        action(probes, DomainResume.class, LifecycleAction.RESUME);
        action(probes, DomainShutdown.class, LifecycleAction.SHUT_DOWN);
        action(probes, DomainDestroy.class, LifecycleAction.FORCE_OFF);
        action(probes, DomainManagedSave.class, LifecycleAction.SAVE);
        action(probes, DomainManagedSaveRemove.class, LifecycleAction.DISCARD_SAVED_STATE);
        action(probes, DomainWakeUp.class, LifecycleAction.WAKE);
        probes.on(
                DomainSuspendGuest.class,
                (driver, call) -> shows(
                        driver,
                        call.domain().uuid(),
                        call.target() == GuestFlags.SUSPEND_TO_DISK
                                ? LifecycleAction.SUSPEND_TO_DISK
                                : LifecycleAction.SUSPEND_TO_MEMORY));
        probes.on(
                DomainSetAutostart.class,
                (driver, call) -> shows(
                        driver,
                        call.domain().uuid(),
                        call.autostart() ? LifecycleAction.ENABLE_AUTOSTART : LifecycleAction.DISABLE_AUTOSTART));
        probes.on(DomainSaveToFile.class, PowerProbes::saved);
        probes.comparing(DomainRestoreFromFile.class, PowerProbes::restoring);
        probes.on(
                DomainCoreDump.class,
                (driver, call) -> unlessBusy(
                        driver,
                        call.domain().uuid(),
                        () -> new ImageSurvey(driver)
                                .look(Set.of(call.path()))
                                .thenApply(seen -> seen.volume(call.path()).isPresent() || seen.lacks(call.path())
                                        ? Effect.madeIf(!seen.lacks(call.path()))
                                        : new Effect.Unclear<>())));
        probes.untraceable(
                DomainReboot.class,
                DomainReset.class,
                DomainInjectNmi.class,
                DomainAbortJob.class,
                DomainSendKey.class);
        registerAgent(probes);
        // A migration runs its phases on its own connections, and finds out by itself where the guest is. Only the dry
        // run of its checks goes through this driver.
        probes.harmless(MigrateBegin.class);
        probes.untraceable(
                MigratePrepare.class,
                MigratePerform.class,
                MigrateFinish.class,
                MigrateConfirm.class,
                MigrateSetDowntime.class,
                MigrateSetSpeed.class,
                MigrateStartPostCopy.class);
        probes.harmless(
                SavedStateGetXml.class,
                DomainXmlToNative.class,
                DomainScreenshot.class,
                DomainOpenConsole.class,
                DomainOpenGraphicsFd.class,
                DomainSetMemoryStatsPeriod.class);
        probes.whenChanged(DomainStartDirtyRateCalc.class, PowerProbes::dirtyRate);
    }

    private static void registerAgent(OutcomeProbes probes) {
        probes.on(DomainSetSshKeys.class, PowerProbes::keysSet);
        probes.untraceable(
                DomainSetTime.class,
                DomainTrim.class,
                DomainFreeze.class,
                DomainThaw.class,
                DomainSetUserPassword.class);
        probes.harmless(DomainGetGuestInfo.class, DomainGetTime.class, DomainGetSshKeys.class);
    }

    /** Checks only when the machine is neither starting nor running a job, since that job may be the call itself. */
    static <R> CompletableFuture<Effect<R>> unlessBusy(
            Driver driver, UUID uuid, Supplier<CompletableFuture<Effect<R>>> look) {
        return new Domains(driver).read(uuid).thenCompose(found -> {
            if (found.filter(domain -> domain.state().isActive()).isEmpty()) {
                return look.get();
            }
            if (found.get().status().reason() == StateReason.STARTING_UP) {
                return completedFuture(new Effect.UnderWay<>());
            }
            return Futures.orElse(
                            new DomainJobs(driver).current(found.get(), Priority.USER),
                            LibvirtException::isUnsupported,
                            Optional.of(DomainJob.NONE))
                    .thenCompose(job -> job.map(PowerProbes::holdsMachine).orElse(true)
                            ? completedFuture(new Effect.UnderWay<>())
                            : look.get());
        });
    }

    // The figures say when the last measurement began.
    private static CompletableFuture<List<TypedParams>> dirtyRate(Driver driver, DomainStartDirtyRateCalc call) {
        return driver.call(new GetAllDomainStats(List.of(call.domain()), DetailGroups.DIRTY_RATE, 0))
                .thenApply(all -> all.stream().map(DomainStats::params).toList());
    }

    // A backup does not block other calls.
    private static boolean holdsMachine(DomainJob job) {
        return job.isRunning() && job.operation() != DomainJob.Operation.BACKUP;
    }

    private static <C extends Call<Done>> void action(OutcomeProbes probes, Class<C> type, LifecycleAction action) {
        probes.on(type, (driver, call) -> shows(driver, call.guest().orElseThrow(), action));
    }

    private static CompletableFuture<Effect<Done>> shows(Driver driver, UUID uuid, LifecycleAction action) {
        Supplier<CompletableFuture<Effect<Done>>> look = () -> new Domains(driver)
                .read(uuid)
                .thenApply(found -> action.showsIn(found).map(Effect::madeIf).orElseGet(Effect.Unclear::new));
        // Forcing off is how a user ends a hung job, so its probe does not wait for that job.
        return action == LifecycleAction.FORCE_OFF ? look.get() : unlessBusy(driver, uuid, look);
    }

    private static CompletableFuture<Effect<Done>> saved(Driver driver, DomainSaveToFile call) {
        return unlessBusy(
                driver,
                call.domain().uuid(),
                () -> Futures.orElse(
                        driver.call(new SavedStateGetXml(call.path())).thenApply(xml -> Effect.madeIf(true)),
                        refusal -> true,
                        Effect.madeIf(false)));
    }

    private static CompletableFuture<OutcomeProbe<Done>> restoring(Driver driver, DomainRestoreFromFile call) {
        return driver.call(new SavedStateGetXml(call.path()))
                .thenApply(xml -> UUID.fromString(XmlParser.parseTrusted(xml)
                        .childText("uuid")
                        .orElseThrow()
                        .strip()))
                .thenCompose(uuid -> new Domains(driver)
                        .read(uuid)
                        .thenApply(
                                before -> before.filter(domain -> domain.state().isActive())
                                                .isPresent()
                                        ? () -> completedFuture(Effect.madeIf(false))
                                        : () -> shows(driver, uuid, LifecycleAction.START)));
    }

    private static CompletableFuture<Effect<DomainRef>> started(Driver driver, DomainStartWith call) {
        UUID uuid = call.domain().uuid();
        return unlessBusy(
                driver,
                uuid,
                () -> new Domains(driver)
                        .read(uuid)
                        .thenApply(found -> Effect.madeIf(
                                found.filter(domain -> domain.state().isActive())
                                        .map(Refs::to))));
    }

    private static CompletableFuture<Effect<Done>> keysSet(Driver driver, DomainSetSshKeys call) {
        return new GuestAgent(driver)
                .sshKeys(call.domain(), call.user())
                .thenApply(keys -> Effect.madeIf(
                        call.flags() == GuestFlags.KEYS_REMOVE
                                ? Collections.disjoint(keys, call.keys())
                                : keys.containsAll(call.keys())));
    }
}
