package org.virtloom.connection.host;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.inventory.Inventory;
import org.virtloom.model.stats.History;
import org.virtloom.model.storage.ImageUse;

/** The live state of a host's machines, kept across reconnections. It is off until a poll interval is set. */
public final class MachineWatch {
    private final Scheduler scheduler;
    private final Map<UUID, History> histories = new ConcurrentHashMap<>();
    private final Set<UUID> seenNow = ConcurrentHashMap.newKeySet();
    private volatile Optional<Duration> interval = Optional.empty();
    private volatile Optional<Inventory> inventory = Optional.empty();

    MachineWatch(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** The first interval must be set before connecting. */
    public void setInterval(Duration between) {
        interval = Optional.of(between);
        inventory.ifPresent(live -> live.setInterval(between));
    }

    /** Sets which machines are on screen, as table rows and in detail. */
    public void watch(Set<UUID> visibleRows, Set<UUID> openInDetail) {
        inventory.ifPresent(live -> live.watch(visibleRows, openInDetail));
    }

    /** Reads a machine again, since not every change sends an event. */
    public void refresh(UUID uuid) {
        inventory.ifPresent(live -> live.refresh(uuid));
    }

    /** Reports a block job that has just begun, since libvirt sends no event for that. */
    public void expectBlockJob(UUID uuid, String disk) {
        inventory.ifPresent(live -> live.expectBlockJob(uuid, disk));
    }

    Map<UUID, List<ImageUse>> images() {
        return inventory.map(Inventory::images).orElse(Map.of());
    }

    /** Starts watching on a new connection; empty while the watch is off. */
    Optional<Inventory> attach(Driver driver, Consumer<List<Change>> listener) {
        seenNow.clear();
        inventory = interval.map(between -> new Inventory(driver, scheduler, between, Map.copyOf(histories), listener));
        return inventory;
    }

    void take(List<Change> batch) {
        for (Change change : batch) {
            if (change instanceof Change.DomainSeen seen) {
                histories.put(seen.domain().uuid(), seen.history());
                seenNow.add(seen.domain().uuid());
            } else if (change instanceof Change.DomainGone gone) {
                histories.remove(gone.uuid());
                seenNow.remove(gone.uuid());
            } else if (change instanceof Change.Listed) {
                histories.keySet().retainAll(seenNow);
            }
        }
    }

    void detach() {
        inventory.ifPresent(Inventory::close);
        inventory = Optional.empty();
    }

    void forget() {
        histories.clear();
    }
}
