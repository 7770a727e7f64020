package org.virtloom.connection.simulator.core;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.xml.XmlElement;

/** A simulated domain: its saved document and, while it is active, a running one. */
public final class SimulatedDomain {
    public final Faults faults = new Faults();
    public final Scheduler clock;

    public boolean persistent = true;
    public boolean autostart;
    public boolean managedSave;

    /** Whether the managed save was taken while paused, so that it restores paused. */
    public boolean savedPaused;

    private final Map<Class<?>, Object> parts = new HashMap<>();
    private Definition saved;
    private @Nullable Run run;
    private DomainStatus status = new DomainStatus(DomainState.SHUT_OFF, StateReason.UNKNOWN);

    /** What exists only between a start and a stop. */
    public record Run(int id, XmlElement xml, Load load) {}

    public SimulatedDomain(Definition definition, Scheduler clock) {
        this.clock = clock;
        saved = definition;
        SimulatedDevices.complete(saved.xml());
    }

    public DomainRef ref() {
        return new DomainRef(saved.name(), saved.uuid(), run == null ? -1 : run.id());
    }

    /** State that one part of the simulator keeps for this domain, such as its snapshots. */
    public <T> T part(Class<T> type, Supplier<T> initial) {
        return type.cast(parts.computeIfAbsent(type, unused -> initial.get()));
    }

    public DomainStatus status() {
        return status;
    }

    public boolean isActive() {
        return run != null;
    }

    public Run run() {
        return requireNonNull(run);
    }

    public XmlElement xml(boolean inactive) {
        return run == null || (inactive && persistent) ? saved.xml() : run.xml();
    }

    public void redefine(Definition definition) {
        saved = definition;
        SimulatedDevices.complete(saved.xml());
        persistent = true;
    }

    public void setStatus(DomainState state, StateReason reason) {
        status = new DomainStatus(state, reason);
        if (!state.isActive()) {
            run = null;
        } else {
            run().load().setExecuting(state.isExecuting());
        }
    }

    public void powerOn(int id) {
        powerOn(id, saved.xml());
    }

    public void powerOn(int id, XmlElement document) {
        XmlElement live = document.copy();
        live.setAttribute("id", Integer.toString(id));

        SimulatedDevices.bringUp(live, id);
        run = new Run(id, live, new Load(saved.uuid(), clock));
    }
}
