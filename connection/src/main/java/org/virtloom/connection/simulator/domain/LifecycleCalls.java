package org.virtloom.connection.simulator.domain;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.calls.DomainManagedSaveRemove;
import org.virtloom.connection.calls.DomainReboot;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.calls.DomainResume;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.DomainShutdown;
import org.virtloom.connection.calls.DomainShutdownBy;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainStartWith;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.calls.RebootEvent;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.SimulatedJob;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;

/** Simulates run-state changes, by the rules of libvirt's QEMU driver. */
public final class LifecycleCalls {
    private static final Duration GUEST_REACTION = Duration.ofMillis(600);
    private static final int STARTED_BOOTED = 0;
    private static final int STARTED_RESTORED = 2;
    static final int STOPPED_SHUTDOWN = 0;
    private static final int STOPPED_DESTROYED = 1;
    static final int STOPPED_SAVED = 4;
    private static final int SHUTDOWN_BY_GUEST = 1;

    private LifecycleCalls() {}

    public static void register(Handlers handlers) {
        GuestCalls.register(handlers);
        MemoryFileCalls.register(handlers);
        handlers.onCommand(DomainStart.class, (host, call) -> start(host, host.domain(call.domain())));
        handlers.onCommand(DomainSuspend.class, (host, call) -> pause(host, host.activeDomain(call.domain())));
        handlers.onCommand(DomainResume.class, (host, call) -> resume(host, host.activeDomain(call.domain())));
        handlers.on(DomainStartWith.class, (host, call) -> {
            SimulatedDomain domain = host.domain(call.domain());
            start(host, domain);
            if ((call.flags() & GuestFlags.START_PAUSED) != 0) {
                pause(host, domain);
            }
            return domain.ref();
        });
        handlers.onCommand(DomainShutdown.class, (host, call) -> shutDown(host, call.domain()));
        handlers.onCommand(DomainShutdownBy.class, (host, call) -> {
            if (call.means() == GuestFlags.SHUT_DOWN_BY_AGENT) {
                GuestCalls.thawed(host, call.domain());
            }
            shutDown(host, call.domain());
        });
        handlers.onCommand(
                DomainReboot.class, (host, call) -> askGuest(host, call.domain(), domain -> restart(host, domain)));
        handlers.onCommand(DomainReset.class, (host, call) -> restart(host, host.activeDomain(call.domain())));
        handlers.onCommand(
                DomainDestroy.class,
                (host, call) -> stop(host, host.activeDomain(call.domain()), StateReason.DESTROYED, STOPPED_DESTROYED));
        handlers.onLater(DomainManagedSave.class, (host, call) -> save(host, host.activeDomain(call.domain())));
        handlers.onCommand(
                DomainManagedSaveRemove.class, (host, call) -> host.domain(call.domain()).managedSave = false);
        handlers.onCommand(DomainSetAutostart.class, (host, call) -> {
            SimulatedDomain domain = host.domain(call.domain());
            Rules.require(domain.persistent, "a transient domain cannot start with the host");
            domain.autostart = call.autostart();
        });
    }

    private static void start(SimulatedHost host, SimulatedDomain domain) {
        Rules.require(!domain.isActive(), "domain is already running");
        for (DomainOutline.Nic nic : DomainOutline.of(domain.xml(true)).interfaces()) {
            Rules.require(
                    host.networks().stream()
                            .noneMatch(network -> nic.type().equals("network")
                                    && network.name().equals(nic.source())
                                    && !host.resources.state(network).active()),
                    "network '" + nic.source() + "' is not active");
        }
        boolean restoring = domain.managedSave;
        domain.managedSave = false;
        domain.powerOn(host.nextDomainId());
        if (restoring) {
            carryOn(host, domain, domain.savedPaused);
        } else {
            domain.setStatus(DomainState.RUNNING, StateReason.BOOTED);
            host.emitLifecycle(domain, Flags.Lifecycle.STARTED, STARTED_BOOTED);
        }
    }

    /** Makes a domain that was just powered on resume from a saved state. */
    static void carryOn(SimulatedHost host, SimulatedDomain domain, boolean paused) {
        if (paused) {
            domain.setStatus(DomainState.PAUSED, StateReason.MIGRATING);
        } else {
            domain.setStatus(DomainState.RUNNING, StateReason.RESTORED);
        }
        host.emitLifecycle(domain, Flags.Lifecycle.STARTED, STARTED_RESTORED);
    }

    private static void shutDown(SimulatedHost host, DomainRef ref) {
        askGuest(host, ref, domain -> {
            host.emitLifecycle(domain, Flags.Lifecycle.SHUTDOWN, SHUTDOWN_BY_GUEST);
            stop(host, domain, StateReason.SHUT_DOWN, STOPPED_SHUTDOWN);
        });
    }

    private static void restart(SimulatedHost host, SimulatedDomain domain) {
        SimulatedGuest.of(domain).frozen = false;
        host.emit(new RebootEvent(domain.ref()));
    }

    private static void pause(SimulatedHost host, SimulatedDomain domain) {
        Rules.require(domain.status().state() != DomainState.SUSPENDED, "domain is pmsuspended");
        if (domain.status().state() != DomainState.PAUSED) {
            domain.setStatus(DomainState.PAUSED, StateReason.USER);
            host.emitLifecycle(domain, Flags.Lifecycle.SUSPENDED, 0);
        }
    }

    private static void resume(SimulatedHost host, SimulatedDomain domain) {
        Rules.require(domain.status().state() == DomainState.PAUSED, "domain is not paused");
        domain.setStatus(DomainState.RUNNING, StateReason.UNPAUSED);
        host.emitLifecycle(domain, Flags.Lifecycle.RESUMED, 0);
    }

    private static void askGuest(SimulatedHost host, DomainRef ref, Consumer<SimulatedDomain> reaction) {
        SimulatedDomain domain = host.activeDomain(ref);
        Rules.require(domain.status().state().isExecuting(), "domain is not running");
        DomainRef asked = domain.ref();
        host.worker.after(GUEST_REACTION, () -> {
            if (domain.ref().equals(asked) && domain.status().state().isExecuting()) {
                reaction.accept(domain);
            }
        });
    }

    private static CompletableFuture<Done> save(SimulatedHost host, SimulatedDomain domain) {
        Rules.require(domain.persistent, "a transient domain cannot have a managed save");
        boolean paused = domain.status().state() == DomainState.PAUSED;
        return MemoryFileCalls.write(host, domain, DomainJob.Operation.SAVE, () -> {
            domain.managedSave = true;
            domain.savedPaused = paused;
            stop(host, domain, StateReason.SAVED, STOPPED_SAVED);
        });
    }

    public static void stop(SimulatedHost host, SimulatedDomain domain, StateReason reason, int detail) {
        domain.setStatus(DomainState.SHUT_OFF, reason);
        SimulatedJob.of(domain).ifPresent(job -> job.end(DomainJob.Type.CANCELLED, ""));
        if (!domain.persistent) {
            host.remove(domain);
        }
        host.emitLifecycle(domain, Flags.Lifecycle.STOPPED, detail);
    }
}
