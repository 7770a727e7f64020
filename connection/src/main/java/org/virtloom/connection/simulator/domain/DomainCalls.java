package org.virtloom.connection.simulator.domain;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetAutostart;
import org.virtloom.connection.calls.DomainGetState;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainHasManagedSave;
import org.virtloom.connection.calls.DomainInterfaceAddresses;
import org.virtloom.connection.calls.DomainIsPersistent;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GuestInterface;
import org.virtloom.connection.calls.IpAddress;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.network.NetworkCalls;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.xml.XmlElement;

/** Simulates finding, reading, defining and undefining domains. */
public final class DomainCalls {
    private static final int ACTIVITY = Flags.Listing.ACTIVE | Flags.Listing.INACTIVE;
    private static final int PERSISTENCE = Flags.Listing.PERSISTENT | Flags.Listing.TRANSIENT;
    private static final int STATES =
            Flags.Listing.RUNNING | Flags.Listing.PAUSED | Flags.Listing.SHUT_OFF | Flags.Listing.OTHER_STATE;
    private static final int SAVES = Flags.Listing.MANAGED_SAVE | Flags.Listing.NO_MANAGED_SAVE;
    private static final int AUTOSTARTS = Flags.Listing.AUTOSTART | Flags.Listing.NO_AUTOSTART;
    private static final int DEFINED_ADDED = 0;
    private static final int DEFINED_UPDATED = 1;

    private DomainCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(
                ListDomains.class,
                (host, call) ->
                        matching(host, call.flags()).map(SimulatedDomain::ref).toList());
        handlers.on(DomainLookup.class, (host, call) -> host.domain(call.uuid()).ref());
        handlers.on(DomainIsPersistent.class, (host, call) -> host.domain(call.domain()).persistent);
        handlers.on(DomainGetAutostart.class, (host, call) -> host.domain(call.domain()).autostart);
        handlers.on(DomainHasManagedSave.class, (host, call) -> host.domain(call.domain()).managedSave);
        handlers.on(DomainGetState.class, (host, call) -> {
            DomainStatus status = host.domain(call.domain()).status();
            return new DomainGetState.Reply(
                    status.state().code(), status.reason().codeIn(status.state()));
        });
        handlers.on(DomainGetXml.class, DomainCalls::xml);
        handlers.on(DomainInterfaceAddresses.class, DomainCalls::addresses);
        handlers.on(DomainDefine.class, DomainCalls::define);
        handlers.onCommand(DomainUndefine.class, DomainCalls::undefine);
    }

    /** A domain must match one flag of every group in which any flag is set. */
    static Stream<SimulatedDomain> matching(SimulatedHost host, int flags) {
        return host.domains().stream()
                .filter(domain -> IntStream.of(ACTIVITY, PERSISTENCE, STATES, SAVES, AUTOSTARTS)
                        .allMatch(group -> (flags & group) == 0 || (flags & group & traits(domain)) != 0));
    }

    private static int traits(SimulatedDomain domain) {
        int state = switch (domain.status().state()) {
            case RUNNING -> Flags.Listing.RUNNING;
            case PAUSED -> Flags.Listing.PAUSED;
            case SHUT_OFF -> Flags.Listing.SHUT_OFF;
            default -> Flags.Listing.OTHER_STATE;
        };
        return state
                | (domain.isActive() ? Flags.Listing.ACTIVE : Flags.Listing.INACTIVE)
                | (domain.persistent ? Flags.Listing.PERSISTENT : Flags.Listing.TRANSIENT)
                | (domain.managedSave ? Flags.Listing.MANAGED_SAVE : Flags.Listing.NO_MANAGED_SAVE)
                | (domain.autostart ? Flags.Listing.AUTOSTART : Flags.Listing.NO_AUTOSTART);
    }

    private static String xml(SimulatedHost host, DomainGetXml call) {
        XmlElement xml = host.domain(call.domain())
                .xml((call.flags() & Flags.Xml.INACTIVE) != 0)
                .copy();
        if ((call.flags() & Flags.Xml.SECURE) == 0) {
            xml.child("devices")
                    .ifPresent(devices ->
                            devices.children("graphics").forEach(display -> display.removeAttribute("passwd")));
        }
        return xml.toTidyXml();
    }

    // Each interface on a virtual network has a lease, made up from its MAC address.
    private static List<GuestInterface> addresses(SimulatedHost host, DomainInterfaceAddresses call) {
        return DomainOutline.of(host.activeDomain(call.domain()).run().xml()).interfaces().stream()
                .filter(nic -> call.source() == 0)
                .flatMap(nic -> host.networks().stream()
                        .filter(network -> network.name().equals(nic.source()))
                        .flatMap(network -> NetworkCalls.addressOf(network.xml(), nic.mac()).stream())
                        .map(address ->
                                new GuestInterface(nic.target(), nic.mac(), List.of(new IpAddress(0, address, 24)))))
                .toList();
    }

    private static DomainRef define(SimulatedHost host, DomainDefine call) {
        Definition definition = Definition.of(Rules.parse(call.xml(), "domain"));
        definition.xml().removeAttribute("id");
        Optional<SimulatedDomain> existing = host.find(definition.uuid());
        Rules.require(
                existing.equals(host.named(definition.name())),
                ErrorCode.OPERATION_FAILED,
                "another domain has the name or the UUID of '" + definition.name() + "'");
        SimulatedDomain domain = existing.orElseGet(() -> host.add(definition));
        domain.redefine(definition);
        host.emitLifecycle(domain, Flags.Lifecycle.DEFINED, existing.isPresent() ? DEFINED_UPDATED : DEFINED_ADDED);
        return domain.ref();
    }

    private static void undefine(SimulatedHost host, DomainUndefine call) {
        SimulatedDomain domain = host.domain(call.domain());
        Rules.require(domain.persistent, "a transient domain cannot be undefined");
        Rules.require(
                !domain.managedSave || (call.flags() & Flags.Undefine.MANAGED_SAVE) != 0,
                "the domain has a managed save");
        domain.persistent = false;
        domain.autostart = false;
        if (!domain.isActive()) {
            host.remove(domain);
        }
        host.emitLifecycle(domain, Flags.Lifecycle.UNDEFINED, 0);
    }
}
