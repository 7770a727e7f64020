package org.virtloom.connection.simulator.core;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.LifecycleEvent;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Event;
import org.virtloom.model.xml.XmlElement;

/** One simulated host and all that is on it. Only the simulator's thread touches it. */
public final class SimulatedHost {
    public final String hostName;
    public final int cpus;
    public final long memoryKib;
    public final Worker worker;
    public final UUID uuid = UUID.randomUUID();
    public final long startNanos;
    public final Scheduler clock;
    public final SimulatedResources resources = new SimulatedResources();
    /** The hosts that it can migrate to by itself, by their URIs. */
    public Map<String, SimulatedHost> peers = Map.of();

    public boolean revertsExternalSnapshots;

    private final Map<UUID, SimulatedDomain> domains = new LinkedHashMap<>();
    private final Map<String, SimulatedDomain> domainsByName = new HashMap<>();
    private final List<Definition> networks = new ArrayList<>();
    private final List<Definition> pools = new ArrayList<>();
    private final List<Consumer<Event>> connections = new ArrayList<>();
    private final List<XmlElement> nodeDevices = new ArrayList<>();
    private int lastDomainId;

    public SimulatedHost(String hostName, int cpus, long memoryKib, Worker worker) {
        this.hostName = hostName;
        this.cpus = cpus;
        this.memoryKib = memoryKib;
        this.worker = worker;
        clock = worker.scheduler();
        startNanos = clock.nanos();
    }

    public Collection<SimulatedDomain> domains() {
        return domains.values();
    }

    public List<Definition> networks() {
        return networks;
    }

    public List<Definition> pools() {
        return pools;
    }

    public List<Consumer<Event>> connections() {
        return connections;
    }

    public Optional<SimulatedDomain> find(UUID uuid) {
        return Optional.ofNullable(domains.get(uuid));
    }

    public Optional<SimulatedDomain> named(String name) {
        return Optional.ofNullable(domainsByName.get(name));
    }

    public SimulatedDomain domain(UUID uuid) {
        return find(uuid)
                .orElseThrow(() -> new LibvirtException(ErrorCode.NO_DOMAIN, "no domain has the UUID " + uuid));
    }

    public SimulatedDomain domain(DomainRef ref) {
        return domain(ref.uuid());
    }

    public SimulatedDomain activeDomain(DomainRef ref) {
        SimulatedDomain domain = domain(ref);
        Rules.require(domain.isActive(), "domain is not running");
        return domain;
    }

    public SimulatedDomain add(Definition definition) {
        SimulatedDomain domain = new SimulatedDomain(definition, clock);
        domains.put(definition.uuid(), domain);
        domainsByName.put(definition.name(), domain);
        return domain;
    }

    public void remove(SimulatedDomain domain) {
        domains.remove(domain.ref().uuid());
        domainsByName.remove(domain.ref().name());
    }

    public void rename(SimulatedDomain domain, Definition renamed) {
        domainsByName.remove(domain.ref().name());
        domain.redefine(renamed);
        domainsByName.put(renamed.name(), domain);
    }

    public List<XmlElement> nodeDevices() {
        return nodeDevices;
    }

    public int nextDomainId() {
        return ++lastDomainId;
    }

    public void emit(Event event) {
        connections.forEach(connection -> connection.accept(event));
    }

    public void emitLifecycle(SimulatedDomain domain, int kind, int detail) {
        emit(new LifecycleEvent(domain.ref(), kind, detail));
    }
}
