package org.virtloom.ui.fleet;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.migrate.MigrationQueries;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.storage.Volume;
import org.virtloom.ui.kit.Signal;

/** The migration records of all connected hosts' machines: the hosts that they will return to, and their old copies. */
public final class MovedMachines {
    private final FleetViewModel fleet;
    private final Map<HostViewModel, MoveMarks.HostName> names = new HashMap<>();
    private final Set<HostViewModel> asked = new HashSet<>();
    private final Signal changed = new Signal();
    private Map<MachineViewModel, MoveMarks> marked = Map.of();

    MovedMachines(FleetViewModel fleet) {
        this.fleet = fleet;
    }

    public Signal changed() {
        return changed;
    }

    /** The machines that left a host for its maintenance. The host is in maintenance while there are any. */
    public List<MachineViewModel> awayFrom(HostViewModel host) {
        return marked.entrySet().stream()
                .filter(each -> !each.getKey().host().equals(host)
                        && each.getValue()
                                .home()
                                .filter(home -> isNamed(host, home))
                                .isPresent())
                .map(Map.Entry::getKey)
                .toList();
    }

    public boolean isInMaintenance(HostViewModel host) {
        return !awayFrom(host).isEmpty();
    }

    /** The machine that left a volume behind when it moved, if the volume is unchanged since. */
    public Optional<MachineViewModel> formerUserOf(HostViewModel host, Volume volume) {
        return marked.entrySet().stream()
                .filter(each -> each.getValue().oldCopies().stream()
                        .anyMatch(old -> old.path().equals(volume.path())
                                && old.stamp().equals(volume.fingerprint())
                                && isNamed(host, old.host())))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    void update() {
        Map<MachineViewModel, MoveMarks> now = new LinkedHashMap<>();
        for (HostViewModel host : fleet.hosts()) {
            for (MachineViewModel machine : host.machines()) {
                machine.outline()
                        .map(DomainOutline::moves)
                        .filter(marks -> machine.isPresent() && !marks.equals(MoveMarks.NONE))
                        .ifPresent(marks -> now.put(machine, marks));
            }
        }
        names.keySet().retainAll(fleet.hosts());
        asked.removeIf(host -> !host.is(ConnectionState.CONNECTED));
        if (!now.isEmpty()) {
            fleet.hosts().stream()
                    .filter(host -> host.is(ConnectionState.CONNECTED) && asked.add(host))
                    .forEach(this::readName);
        }
        if (!now.equals(marked)) {
            marked = now;
            changed.fire();
        }
    }

    // A host in maintenance may be switched off, and can then be identified only by the name that the user gave it.
    private boolean isNamed(HostViewModel host, MoveMarks.HostName name) {
        MoveMarks.HostName known = names.get(host);
        return known == null ? host.name().equals(name.label()) : known.isSame(name);
    }

    private void readName(HostViewModel host) {
        Futures.whenDone(
                host.read(MigrationQueries.nameOf(host.connection())),
                Runnable::run,
                name -> {
                    names.put(host, name);
                    changed.fire();
                },
                lost -> {});
    }
}
