package org.virtloom.connection.inventory;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Domains;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.domain.Domain;

/** libvirt sends no event when autostart changes or a managed save is removed, so what is on screen is checked. */
final class SilentChanges {
    static final Duration INTERVAL = Duration.ofMillis(700);

    private final Domains domains;
    private final Ledger ledger;
    private final Refresher refresher;
    private final Worker worker;
    private final Attention attention;
    private boolean checking;

    SilentChanges(Domains domains, Ledger ledger, Refresher refresher, Worker worker, Attention attention) {
        this.domains = domains;
        this.ledger = ledger;
        this.refresher = refresher;
        this.worker = worker;
        this.attention = attention;
    }

    void check() {
        if (checking) {
            return;
        }
        List<CompletableFuture<List<Domain>>> checks = new ArrayList<>();
        List<Domain> saved =
                known(attention.watched()).filter(Domain::managedSave).toList();
        if (!saved.isEmpty()) {
            checks.add(domains.withManagedSave()
                    .thenApply(still -> saved.stream()
                            .filter(domain -> !still.contains(domain.uuid()))
                            .toList()));
        }
        known(attention.inspected())
                .forEach(domain -> checks.add(domains.autostart(domain)
                        .thenApply(enabled -> enabled == domain.autostart() ? List.of() : List.of(domain))));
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

    private Stream<Domain> known(Set<UUID> uuids) {
        return uuids.stream().flatMap(uuid -> ledger.entry(uuid).stream()).map(entry -> entry.domain);
    }
}
