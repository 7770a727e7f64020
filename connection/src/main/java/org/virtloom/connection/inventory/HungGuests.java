package org.virtloom.connection.inventory;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;

/** Finds the guests whose process does not answer, by asking libvirt how long it has been waiting for each. */
final class HungGuests {
    private static final Duration HUNG_AFTER = Duration.ofSeconds(3);
    private static final Duration STUCK_AFTER = Duration.ofMillis(300);

    private final Statistics statistics;
    private final KnownDomains knownDomains;
    private final Worker worker;
    private final Set<UUID> hung = new HashSet<>();
    private final Set<UUID> stuck = new HashSet<>();
    private final Set<UUID> asking = new HashSet<>();

    HungGuests(Statistics statistics, KnownDomains knownDomains, Worker worker) {
        this.statistics = statistics;
        this.knownDomains = knownDomains;
        this.worker = worker;
    }

    boolean contains(UUID uuid) {
        return hung.contains(uuid);
    }

    /** How many guests have kept a call waiting, whether or not for long enough to count as hung. */
    int stuckCount() {
        return stuck.size();
    }

    CompletableFuture<?> checkAll() {
        return check(knownDomains.entries().stream()
                .map(entry -> entry.domain)
                .filter(domain -> domain.state().isActive())
                .map(Domain::uuid)
                .toList());
    }

    /** Checks these, and those that were stuck at the last check. */
    CompletableFuture<?> check(List<UUID> suspects) {
        List<CompletableFuture<Done>> checks = new ArrayList<>();
        for (UUID uuid : Stream.concat(suspects.stream(), stuck.stream()).toList()) {
            if (asking.add(uuid)) {
                checks.add(knownDomains
                        .entry(uuid)
                        .map(entry -> statistics.silence(Refs.to(entry.domain)))
                        .orElseGet(() -> completedFuture(Duration.ZERO))
                        .handleAsync((silence, lost) -> take(uuid, lost == null ? silence : Duration.ZERO), worker));
            }
        }
        return Futures.all(checks);
    }

    /** A domain that has stopped has no process to wait for, and may be started again at once. */
    void forget(UUID uuid) {
        stuck.remove(uuid);
        mark(uuid, false);
    }

    private Done take(UUID uuid, Duration silence) {
        asking.remove(uuid);
        if (silence.compareTo(STUCK_AFTER) > 0) {
            stuck.add(uuid);
            mark(uuid, silence.compareTo(HUNG_AFTER) > 0);
        } else {
            forget(uuid);
        }
        return Done.DONE;
    }

    private void mark(UUID uuid, boolean hangs) {
        boolean changed = hangs ? hung.add(uuid) : hung.remove(uuid);
        // The driver clears the hung mark when a guest answers one call, so set it again while the guest hangs.
        if (changed || hangs) {
            statistics.driver().setHungGuests(hung);
        }
        if (changed) {
            knownDomains.entry(uuid).filter(entry -> hangs).ifPresent(knownDomains::endSamples);
            knownDomains.note(new Change.Hanging(uuid, hangs));
            knownDomains.announce();
        }
    }
}
