package org.virtloom.connection.simulator.core;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.xml.XmlElement;

/** What a simulated host knows about its pools, networks and devices beyond their documents. */
public final class SimulatedResources {
    private static final ObjectState RUNNING = new ObjectState(true, true, false);
    private static final int INACTIVE = 1;
    private static final int ACTIVE = 2;
    private static final int PERSISTENT = 4;
    private static final int TRANSIENT = 8;
    private static final int AUTOSTART = 16;

    /** What was uploaded, by the volume's key. */
    public final Map<String, SimulatedContent> contents = new HashMap<>();
    /** The definitions that active pools and networks switch to when they stop. */
    public final Map<UUID, Definition> saved = new HashMap<>();

    /** Interfaces, filters, bindings and secrets, by their root element and then their key. */
    public final Map<String, Map<String, XmlElement>> documents = new HashMap<>();

    public final Map<String, byte[]> secretValues = new HashMap<>();
    public final Set<String> stoppedInterfaces = new HashSet<>();
    /** The drivers that detached devices go back to. */
    public final Map<String, String> hostDrivers = new HashMap<>();

    public int cells = 1;
    public int threadsPerCore = 1;
    public boolean asleep;

    private final Map<UUID, ObjectState> standings = new HashMap<>();

    public ObjectState state(Definition object) {
        return standings.getOrDefault(object.uuid(), RUNNING);
    }

    public void setState(Definition object, ObjectState state) {
        standings.put(object.uuid(), state);
    }

    public Stream<Definition> matching(List<Definition> objects, int flags) {
        return objects.stream().filter(object -> {
            ObjectState state = state(object);
            return ((flags & (INACTIVE | ACTIVE)) == 0 || (flags & (state.active() ? ACTIVE : INACTIVE)) != 0)
                    && ((flags & PERSISTENT) == 0 || state.persistent())
                    && ((flags & TRANSIENT) == 0 || !state.persistent())
                    && ((flags & AUTOSTART) == 0 || state.autostart());
        });
    }

    public Definition define(List<Definition> objects, Definition definition) {
        Optional<Definition> existing = objects.stream()
                .filter(other ->
                        other.name().equals(definition.name()) || other.uuid().equals(definition.uuid()))
                .findFirst();
        if (existing.isEmpty()) {
            objects.add(definition);
            setState(definition, new ObjectState(false, true, false));
            return definition;
        }
        Definition old = existing.get();
        Rules.require(
                old.name().equals(definition.name()) && old.uuid().equals(definition.uuid()),
                ErrorCode.OPERATION_FAILED,
                definition.xml().name() + " '" + old.name() + "' already exists with uuid " + old.uuid());
        saved.put(old.uuid(), definition);
        ObjectState state = state(old);
        setState(old, new ObjectState(state.active(), true, state.autostart()));
        if (!state.active()) {
            adoptSaved(objects, old);
        }
        return definition;
    }

    public void start(Definition object) {
        Rules.require(!state(object).active(), "'" + object.name() + "' is already active");
        setState(object, new ObjectState(true, true, state(object).autostart()));
    }

    public void stop(List<Definition> objects, Definition object) {
        ObjectState state = state(requireActive(object));
        setState(object, new ObjectState(false, state.persistent(), state.autostart()));
        if (state.persistent()) {
            adoptSaved(objects, object);
        } else {
            objects.remove(object);
        }
    }

    public void undefine(List<Definition> objects, Definition object) {
        saved.remove(object.uuid());
        if (state(object).active()) {
            setState(object, new ObjectState(true, false, false));
        } else {
            objects.remove(object);
        }
    }

    public void setAutostart(Definition object, boolean on) {
        Rules.require(state(object).persistent(), "'" + object.name() + "' is transient");
        setState(object, new ObjectState(state(object).active(), true, on));
    }

    public Definition requireActive(Definition object) {
        Rules.require(state(object).active(), "'" + object.name() + "' is not active");
        return object;
    }

    private void adoptSaved(List<Definition> objects, Definition old) {
        Optional.ofNullable(saved.remove(old.uuid())).ifPresent(next -> {
            // A simulated pool keeps its volumes and size inside its own document.
            Stream.of("volume", "capacity")
                    .flatMap(name -> old.xml().children(name).stream())
                    .forEach(next.xml()::addCopy);
            objects.set(objects.indexOf(old), next);
        });
    }
}
