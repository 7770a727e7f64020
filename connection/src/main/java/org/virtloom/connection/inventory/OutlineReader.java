package org.virtloom.connection.inventory;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.Backoff;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads domains' XML in the background, those on screen first, since no bulk call gives titles or devices. */
final class OutlineReader {
    private static final Logger LOG = LoggerFactory.getLogger(OutlineReader.class);
    private static final int BATCH = 250;

    private final Domains domains;
    private final KnownDomains knownDomains;
    private final Worker worker;
    private final WatchedDomains watchedDomains;
    private final BiConsumer<UUID, XmlElement> onDocument;
    private final Set<UUID> wanted = new LinkedHashSet<>();
    private final Set<UUID> unread = new HashSet<>();
    private final Backoff backoff;
    private boolean reading;
    private boolean begun;

    OutlineReader(
            Domains domains,
            KnownDomains knownDomains,
            Worker worker,
            WatchedDomains watchedDomains,
            BiConsumer<UUID, XmlElement> onDocument) {
        this.onDocument = onDocument;
        this.domains = domains;
        this.knownDomains = knownDomains;
        this.worker = worker;
        this.watchedDomains = watchedDomains;
        backoff = new Backoff(worker, this::retry);
    }

    void request(Collection<UUID> uuids) {
        wanted.addAll(uuids);
        readBatch();
    }

    /** Reading starts only now, when the visible rows are known, so that it does not delay their first display. */
    void begin() {
        begun = true;
        readBatch();
    }

    private void readBatch() {
        if (!begun || reading || wanted.isEmpty()) {
            return;
        }
        List<UUID> batch = Stream.concat(watchedDomains.watched().stream().filter(wanted::contains), wanted.stream())
                .distinct()
                .limit(BATCH)
                .toList();
        batch.forEach(wanted::remove);
        reading = true;
        List<CompletableFuture<Done>> reads = batch.stream()
                .flatMap(uuid -> knownDomains.entry(uuid).stream())
                .map(this::read)
                .toList();
        Futures.afterwards(Futures.all(reads), worker, () -> {
            knownDomains.announce();
            if (unread.isEmpty()) {
                backoff.reset();
            } else {
                backoff.failed();
            }
            reading = false;
            readBatch();
        });
    }

    // A domain that was removed in the meantime is no longer known, and is skipped.
    private void retry() {
        List<UUID> again = List.copyOf(unread);
        unread.clear();
        request(again);
    }

    // Nothing waits for this call: unlike reading the XML, it queries the QEMU process, which may hang.
    private void readDiskErrors(Domain domain) {
        Futures.whenDone(
                new DiskImages(domains.driver()).errors(domain),
                worker,
                errors -> {
                    knownDomains.note(new Change.DiskErrorsRead(domain.uuid(), errors));
                    knownDomains.announce();
                },
                failure -> LOG.debug("No disk errors for {}: {}", domain.name(), failure.getMessage()));
    }

    private CompletableFuture<Done> read(KnownDomains.Entry entry) {
        if (entry.domain.status().reason() == StateReason.IO_ERROR) {
            readDiskErrors(entry.domain);
        }
        return domains.xml(entry.domain, Priority.BACKGROUND)
                .thenApplyAsync(
                        xml -> {
                            try {
                                XmlElement document = XmlParser.parse(xml);
                                onDocument.accept(entry.domain.uuid(), document);
                                entry.outline = DomainOutline.of(document);
                                knownDomains.images.put(
                                        entry.domain.uuid(),
                                        List.copyOf(
                                                ImageUse.inDomain(entry.domain.uuid(), entry.domain.name(), document)));
                                knownDomains.note(new Change.OutlineRead(entry.domain.uuid(), entry.outline));
                            } catch (InputException e) {
                                LOG.warn("The XML of {} cannot be read: {}", entry.domain.name(), e.getMessage());
                            }
                            return Done.DONE;
                        },
                        worker)
                .exceptionallyAsync(
                        failure -> {
                            unread.add(entry.domain.uuid());
                            return Done.DONE;
                        },
                        worker);
    }
}
