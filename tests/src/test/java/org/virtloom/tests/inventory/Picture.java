package org.virtloom.tests.inventory;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.inventory.Inventory;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.stats.Sample;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Waits;

/** An inventory, and what a listener knows from applying its changes. */
final class Picture implements AutoCloseable {
    final Map<UUID, Domain> domains = new ConcurrentHashMap<>();
    final Map<UUID, DomainOutline> outlines = new ConcurrentHashMap<>();
    final Map<UUID, Sample> samples = new ConcurrentHashMap<>();
    final RecordingDriver driver;
    final Inventory inventory;
    List<Call<?>> callsBeforeTheList;

    Picture(String uri, Duration interval, Predicate<Call<?>> unsupported) {
        driver = new RecordingDriver(Drivers.open(uri), unsupported);
        inventory = new Inventory(driver, Scheduler.SYSTEM, interval, Map.of(), batch -> batch.forEach(this::apply));
        inventory.start().join();
    }

    Sample sample(UUID uuid) {
        return samples.getOrDefault(uuid, Sample.NONE);
    }

    Domain domain(UUID uuid) {
        return Waits.present(domains.get(uuid));
    }

    DomainOutline outline(UUID uuid) {
        return Waits.present(outlines.get(uuid));
    }

    @Override
    public void close() {
        inventory.close();
        driver.close();
    }

    private void apply(Change change) {
        if (change instanceof Change.DomainSeen seen) {
            domains.put(seen.domain().uuid(), seen.domain());
        } else if (change instanceof Change.DomainGone gone) {
            domains.remove(gone.uuid());
        } else if (change instanceof Change.OutlineRead read) {
            outlines.put(read.uuid(), read.outline());
        } else if (change instanceof Change.Sampled sampled) {
            samples.put(sampled.uuid(), sampled.sample());
        } else if (change instanceof Change.Listed) {
            callsBeforeTheList = List.copyOf(driver.calls);
        }
    }
}
