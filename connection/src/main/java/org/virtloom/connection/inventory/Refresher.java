package org.virtloom.connection.inventory;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.Backoff;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.domain.Domain;

/**
 * Keeps the known domains up to date. An event or a poll only marks a domain to be read again. Only one read runs at a
 * time, so an older answer never overwrites a newer one. A failed read is retried, since the event will not be
 * repeated.
 */
final class Refresher {
    private static final Logger LOG = LoggerFactory.getLogger(Refresher.class);

    // Beyond this many, listing all domains is cheaper than five calls for each.
    private static final int MOST_READ_SINGLY = 16;

    private final Domains domains;
    private final KnownDomains knownDomains;
    private final OutlineReader outlines;
    private final Worker worker;
    private final Set<UUID> stale = new HashSet<>();
    private final Set<UUID> unread = new HashSet<>();
    private final Backoff backoff;
    private boolean allStale;
    private boolean allUnread;
    private boolean reading = true;

    Refresher(Domains domains, KnownDomains knownDomains, OutlineReader outlines, Worker worker) {
        this.domains = domains;
        this.knownDomains = knownDomains;
        this.outlines = outlines;
        this.worker = worker;
        backoff = new Backoff(worker, this::retry);
    }

    /** Stores the first listing, and then reads the domains that changed while it was being fetched. */
    void start(List<Domain> listed) {
        List<UUID> changed = replaceAll(listed);
        knownDomains.note(new Change.Listed());
        finish(changed);
    }

    void markStale(UUID uuid) {
        stale.add(uuid);
        worker.execute(this::readStale);
    }

    void markAllStale() {
        allStale = true;
        readStale();
    }

    private void readStale() {
        if (reading || (stale.isEmpty() && !allStale)) {
            return;
        }
        List<UUID> wanted = List.copyOf(stale);
        boolean listAll = allStale || wanted.size() > MOST_READ_SINGLY;
        stale.clear();
        allStale = false;
        reading = true;
        Set<UUID> answered = new HashSet<>();
        CompletableFuture<List<UUID>> changed = listAll
                ? domains.list().thenApplyAsync(this::replaceAll, worker)
                : Futures.all(
                        wanted.stream().map(uuid -> readOne(uuid, answered)).toList());
        Futures.whenDone(
                changed,
                worker,
                uuids -> {
                    backoff.reset();
                    finish(Stream.concat(wanted.stream(), uuids.stream()).toList());
                },
                failure -> {
                    LOG.debug("Could not read domains again: {}", failure.getMessage());
                    wanted.stream().filter(uuid -> !answered.contains(uuid)).forEach(unread::add);
                    allUnread |= listAll;
                    backoff.failed();
                    finish(List.copyOf(answered));
                });
    }

    private void retry() {
        stale.addAll(unread);
        allStale |= allUnread;
        unread.clear();
        allUnread = false;
        readStale();
    }

    private CompletableFuture<UUID> readOne(UUID uuid, Set<UUID> answered) {
        return domains.read(uuid)
                .thenApplyAsync(
                        found -> {
                            found.ifPresentOrElse(knownDomains::put, () -> knownDomains.remove(uuid));
                            knownDomains.announce();
                            answered.add(uuid);
                            return uuid;
                        },
                        worker);
    }

    private List<UUID> replaceAll(List<Domain> listed) {
        Set<UUID> gone = knownDomains.entries().stream()
                .map(entry -> entry.domain.uuid())
                .collect(Collectors.toCollection(HashSet::new));
        List<UUID> changed = new ArrayList<>();
        for (Domain domain : listed) {
            gone.remove(domain.uuid());
            if (knownDomains.put(domain)) {
                changed.add(domain.uuid());
            }
        }
        gone.forEach(knownDomains::remove);
        return changed;
    }

    private void finish(List<UUID> changed) {
        knownDomains.announce();
        outlines.request(changed);
        reading = false;
        readStale();
    }
}
