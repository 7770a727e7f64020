package org.virtloom.connection.simulator;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.virtloom.connection.calls.DomainCoreDump;
import org.virtloom.connection.calls.DomainRestoreFromFile;
import org.virtloom.connection.calls.DomainSaveToFile;
import org.virtloom.connection.calls.SavedStateGetXml;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.xml.XmlElement;

/** Simulates saving, restoring and dumping. The files exist only in memory, for as long as their host. */
final class MemoryFileCalls {
    private record SavedState(XmlElement xml, boolean paused) {}

    private static final Map<SimulatedHost, Map<String, SavedState>> FILES =
            Collections.synchronizedMap(new WeakHashMap<>());

    private MemoryFileCalls() {}

    static void register(Handlers handlers) {
        handlers.onCommand(DomainSaveToFile.class, MemoryFileCalls::save);
        handlers.onCommand(DomainRestoreFromFile.class, (host, call) -> restore(host, read(host, call.path())));
        handlers.on(
                SavedStateGetXml.class,
                (host, call) -> read(host, call.path()).xml().toXml());
        handlers.onCommand(DomainCoreDump.class, (host, call) -> {
            host.activeDomain(call.domain());
            // A dump replaces what was there, and cannot be restored.
            files(host).remove(call.path());
        });
    }

    private static void save(SimulatedHost host, DomainSaveToFile call) {
        SimulatedDomain domain = host.activeDomain(call.domain());
        XmlElement xml = domain.xml(false).copy();
        xml.removeAttribute("id");
        files(host).put(call.path(), new SavedState(xml, domain.status().state() == DomainState.PAUSED));
        LifecycleCalls.stop(host, domain, StateReason.SAVED, LifecycleCalls.STOPPED_SAVED);
    }

    private static void restore(SimulatedHost host, SavedState state) {
        Definition running = Definition.of(state.xml().copy());
        Optional<SimulatedDomain> existing = host.find(running.uuid());
        Rules.require(
                existing.equals(host.named(running.name())),
                ErrorCode.OPERATION_FAILED,
                "another domain has the name or the UUID of '" + running.name() + "'");
        SimulatedDomain domain = existing.orElseGet(() -> host.add(running));
        Rules.require(!domain.isActive(), "domain '" + running.name() + "' is already active");
        // The domain runs as it was saved, while its configuration stays as it is now.
        Definition configured = Definition.of(domain.xml(true));
        domain.redefine(running);
        domain.powerOn(host.nextDomainId());
        domain.redefine(configured);
        domain.persistent = existing.isPresent();
        LifecycleCalls.carryOn(host, domain, state.paused());
    }

    private static SavedState read(SimulatedHost host, String path) {
        return Optional.ofNullable(files(host).get(path))
                .orElseThrow(() ->
                        new LibvirtException(ErrorCode.SYSTEM_ERROR, "there is no saved state at '" + path + "'"));
    }

    private static Map<String, SavedState> files(SimulatedHost host) {
        return FILES.computeIfAbsent(host, unused -> new HashMap<>());
    }
}
