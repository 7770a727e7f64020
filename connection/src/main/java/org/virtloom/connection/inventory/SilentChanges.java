package org.virtloom.connection.inventory;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.domain.Domain;

/**
 * Polls for changes that have no libvirt event. The domains on screen are checked for autostart, a removed managed
 * save, and edits such as the link state. The list of inactive domains is also checked, since a migration can remove a
 * definition without an event.
 */
final class SilentChanges {
    static final Duration INTERVAL = Duration.ofMillis(700);

    // Documents are large, so they are compared less often.
    private static final int ROUNDS_BETWEEN_DOCUMENTS = 3;
    private static final int ROUNDS_BETWEEN_LISTS = 4;

    private final Domains domains;
    private final KnownDomains knownDomains;
    private final Refresher refresher;
    private final Worker worker;
    private final WatchedDomains watchedDomains;
    private final Map<UUID, Integer> fingerprints = new HashMap<>();
    private int round;
    private boolean checking;

    SilentChanges(
            Domains domains,
            KnownDomains knownDomains,
            Refresher refresher,
            Worker worker,
            WatchedDomains watchedDomains) {
        this.domains = domains;
        this.knownDomains = knownDomains;
        this.refresher = refresher;
        this.worker = worker;
        this.watchedDomains = watchedDomains;
    }

    void check() {
        if (checking) {
            return;
        }
        List<CompletableFuture<List<Domain>>> checks = new ArrayList<>();
        List<Domain> saved =
                known(watchedDomains.watched()).filter(Domain::managedSave).toList();
        if (!saved.isEmpty()) {
            checks.add(domains.withManagedSave()
                    .thenApply(still -> saved.stream()
                            .filter(domain -> !still.contains(domain.uuid()))
                            .toList()));
        }
        known(watchedDomains.inspected())
                .forEach(domain -> checks.add(domains.autostart(domain)
                        .thenApply(enabled -> enabled == domain.autostart() ? List.of() : List.of(domain))));
        if (++round % ROUNDS_BETWEEN_DOCUMENTS == 0) {
            fingerprints.keySet().retainAll(watchedDomains.inspected());
            known(watchedDomains.inspected()).map(this::checkDocuments).forEach(checks::add);
        }
        if (round % ROUNDS_BETWEEN_LISTS == 0) {
            checks.add(findVanished());
        }
        checking = true;
        Futures.whenDone(
                Futures.all(checks),
                worker,
                changed -> {
                    checking = false;
                    changed.stream().flatMap(List::stream).forEach(domain -> refresher.markStale(domain.uuid()));
                },
                failure -> checking = false);
    }

    private CompletableFuture<List<Domain>> findVanished() {
        List<Domain> inactive = knownDomains.entries().stream()
                .map(entry -> entry.domain)
                .filter(domain -> !domain.state().isActive())
                .toList();
        return inactive.isEmpty()
                ? completedFuture(List.of())
                : domains.inactive()
                        .thenApply(still -> inactive.stream()
                                .filter(domain -> !still.contains(domain.uuid()))
                                .toList());
    }

    private CompletableFuture<List<Domain>> checkDocuments(Domain domain) {
        return new Editing(domains.driver())
                .read(domain, false)
                .thenApplyAsync(
                        documents -> Objects.equals(
                                        fingerprints.put(domain.uuid(), documents.hashCode()), documents.hashCode())
                                ? List.of()
                                : List.of(domain),
                        worker);
    }

    private Stream<Domain> known(Set<UUID> uuids) {
        return uuids.stream().flatMap(uuid -> knownDomains.entry(uuid).stream()).map(entry -> entry.domain);
    }
}
