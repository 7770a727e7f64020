package org.virtloom.connection.simulator.domain;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.calls.DomainFreeze;
import org.virtloom.connection.calls.DomainGetGuestInfo;
import org.virtloom.connection.calls.DomainGetSshKeys;
import org.virtloom.connection.calls.DomainGetTime;
import org.virtloom.connection.calls.DomainInjectNmi;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainSetSshKeys;
import org.virtloom.connection.calls.DomainSetTime;
import org.virtloom.connection.calls.DomainSetUserPassword;
import org.virtloom.connection.calls.DomainSuspendGuest;
import org.virtloom.connection.calls.DomainThaw;
import org.virtloom.connection.calls.DomainTrim;
import org.virtloom.connection.calls.DomainWakeUp;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;

/** Simulates a guest agent, and the sleep that it can put its guest into. */
final class GuestCalls {
    private static final int EVENT_PM_SUSPENDED = 7;
    private static final int STARTED_WOKEN = 4;

    private GuestCalls() {}

    static void register(Handlers handlers) {
        handlers.on(
                DomainGetGuestInfo.class,
                (host, call) -> SimulatedGuest.info(thawed(host, call.domain()), call.groups()));
        handlers.on(DomainGetTime.class, (host, call) -> {
            Instant time = host.clock.now().plus(SimulatedGuest.of(thawed(host, call.domain())).clockAhead);
            return new DomainGetTime.Reply(time.getEpochSecond(), time.getNano());
        });
        handlers.onCommand(
                DomainSetTime.class,
                (host, call) -> SimulatedGuest.of(thawed(host, call.domain())).clockAhead =
                        Duration.between(host.clock.now(), Instant.ofEpochSecond(call.seconds(), call.nanos())));
        handlers.onCommand(DomainTrim.class, (host, call) -> thawed(host, call.domain()));
        handlers.on(DomainFreeze.class, (host, call) -> setFrozen(thawed(host, call.domain()), true));
        handlers.on(DomainThaw.class, (host, call) -> setFrozen(withAgent(host, call.domain()), false));
        handlers.onCommand(DomainSetUserPassword.class, (host, call) -> {
            thawed(host, call.domain());
            Rules.require(
                    SimulatedGuest.ACCOUNTS.contains(requireNonNullElse(call.user(), "")),
                    ErrorCode.INTERNAL_ERROR,
                    "the guest agent failed to set user password");
        });
        handlers.on(DomainGetSshKeys.class, (host, call) -> List.copyOf(keysOf(host, call.domain(), call.user())));
        handlers.onCommand(DomainSetSshKeys.class, (host, call) -> {
            Set<String> keys = keysOf(host, call.domain(), call.user());
            if (call.flags() == GuestFlags.KEYS_REMOVE) {
                call.keys().forEach(keys::remove);
            } else {
                keys.addAll(call.keys());
            }
        });
        handlers.onCommand(DomainSuspendGuest.class, GuestCalls::suspend);
        handlers.onCommand(DomainWakeUp.class, (host, call) -> wake(host, host.activeDomain(call.domain())));
        handlers.onCommand(DomainInjectNmi.class, (host, call) -> host.activeDomain(call.domain()));
    }

    private static int setFrozen(SimulatedDomain domain, boolean frozen) {
        SimulatedGuest guest = SimulatedGuest.of(domain);
        int changed =
                guest.frozen == frozen ? 0 : SimulatedGuest.mountPoints(domain).size();
        guest.frozen = frozen && changed > 0;
        return changed;
    }

    private static void suspend(SimulatedHost host, DomainSuspendGuest call) {
        SimulatedDomain domain = thawed(host, call.domain());
        boolean toDisk = call.target() == GuestFlags.SUSPEND_TO_DISK;
        Rules.require(
                !domain.xml(false)
                        .child("pm", toDisk ? "suspend-to-disk" : "suspend-to-mem")
                        .flatMap(state -> state.attribute("enabled"))
                        .equals(Optional.of("no")),
                ErrorCode.INTERNAL_ERROR,
                "this sleep state is disabled for the domain");
        if (toDisk) {
            LifecycleCalls.stop(host, domain, StateReason.SHUT_DOWN, LifecycleCalls.STOPPED_SHUTDOWN);
        } else {
            domain.setStatus(DomainState.SUSPENDED, StateReason.UNKNOWN);
            host.emitLifecycle(domain, EVENT_PM_SUSPENDED, 0);
        }
    }

    private static void wake(SimulatedHost host, SimulatedDomain domain) {
        Rules.require(
                domain.status().state() == DomainState.SUSPENDED,
                ErrorCode.INTERNAL_ERROR,
                "the guest is not suspended");
        domain.setStatus(DomainState.RUNNING, StateReason.WOKEN);
        host.emitLifecycle(domain, Flags.Lifecycle.STARTED, STARTED_WOKEN);
    }

    private static Set<String> keysOf(SimulatedHost host, DomainRef ref, String user) {
        SimulatedGuest guest = SimulatedGuest.of(thawed(host, ref));
        Rules.require(SimulatedGuest.ACCOUNTS.contains(user), ErrorCode.INTERNAL_ERROR, "failed to lookup user");
        return guest.sshKeys.computeIfAbsent(user, unused -> new LinkedHashSet<>());
    }

    static SimulatedDomain thawed(SimulatedHost host, DomainRef ref) {
        SimulatedDomain domain = withAgent(host, ref);
        Rules.require(
                !SimulatedGuest.of(domain).frozen, ErrorCode.INTERNAL_ERROR, "the guest agent is in frozen state");
        return domain;
    }

    private static SimulatedDomain withAgent(SimulatedHost host, DomainRef ref) {
        SimulatedDomain domain = host.activeDomain(ref);
        Rules.require(domain.status().state().isExecuting(), "domain is not running");
        Rules.require(
                DomainOutline.of(domain.xml(false)).agent() == DomainOutline.Agent.CONNECTED,
                ErrorCode.ARGUMENT_UNSUPPORTED,
                "the domain has no guest agent");
        return domain;
    }
}
