package org.virtloom.connection.inventory;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.api.host.HostFacts;
import org.virtloom.connection.calls.BlockJobEvent;
import org.virtloom.connection.calls.DeviceRemovalFailedEvent;
import org.virtloom.connection.calls.DomainEvent;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.LifecycleEvent;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.stats.History;
import org.virtloom.model.storage.ImageUse;

/**
 * The current state of one host. Events keep the domains up to date, and a poller adds the statistics. All work happens
 * on one background thread, which also calls the listener.
 */
public final class Inventory implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Inventory.class);
    // A second sample this soon gives the first rates without waiting for a whole interval.
    private static final Duration FIRST_RATES_AFTER = Duration.ofMillis(700);

    private static final Duration BETWEEN_LOOKS_AT_JOBS = Duration.ofMillis(500);
    private static final Duration UNSEEN_OUTLINES_AFTER = Duration.ofSeconds(1);

    private final Driver driver;
    private final Domains domains;
    private final Worker worker;
    private final WatchedDomains watchedDomains = new WatchedDomains();
    private final KnownDomains knownDomains;
    private final OutlineReader outlines;
    private final Refresher refresher;
    private final HungGuests hung;
    private final Poller poller;
    private final SilentChanges silentChanges;
    private final BlockJobWatcher blockJobs;
    private final DomainJobWatcher domainJobs;
    private volatile Duration interval;
    private boolean hasEvents;
    private int timerGeneration;

    /** {@code histories} come from an earlier connection, and are continued by this one. */
    public Inventory(
            Driver driver,
            Scheduler scheduler,
            Duration interval,
            Map<UUID, History> histories,
            Consumer<List<Change>> listener) {
        this.driver = driver;
        worker = new Worker("inventory", scheduler);
        this.interval = interval;
        domains = new Domains(driver);
        knownDomains = new KnownDomains(histories, listener);
        domainJobs = new DomainJobWatcher(new DomainJobs(driver), knownDomains, worker, watchedDomains);
        blockJobs =
                new BlockJobWatcher(new BlockJobs(driver), knownDomains, worker, watchedDomains, domainJobs::hasJob);
        outlines = new OutlineReader(domains, knownDomains, worker, watchedDomains, blockJobs::documentRead);
        refresher = new Refresher(domains, knownDomains, outlines, worker);
        hung = new HungGuests(new Statistics(driver), knownDomains, worker);
        poller = new Poller(new Statistics(driver), knownDomains, refresher, worker, watchedDomains, hung);
        silentChanges = new SilentChanges(domains, knownDomains, refresher, worker, watchedDomains);
    }

    /** Completes once the first list has gone to the listener: two round trips, whatever the number of domains. */
    public CompletableFuture<Done> start() {
        driver.addEventListener(event -> {
            if (event instanceof DeviceRemovalFailedEvent refusal) {
                worker.execute(() -> knownDomains.note(
                        new Change.UnplugRefused(refusal.domain().uuid(), refusal.alias())));
            }
            if (event instanceof LifecycleEvent news && news.kind() == Flags.Lifecycle.STOPPED) {
                worker.execute(() -> hung.forget(news.domain().uuid()));
            }
            if (event instanceof BlockJobEvent news) {
                worker.execute(() -> blockJobs.take(news));
            }
            if (event instanceof DomainEvent about) {
                LoggedEvents.of(about, worker.scheduler().now())
                        .ifPresent(change -> worker.execute(() -> knownDomains.note(change)));
                worker.execute(() -> domainJobs.take(event));
                refresh(about.domain().uuid());
            }
        });
        CompletableFuture<HostInfo> host = new HostFacts(driver).describe();
        CompletableFuture<Boolean> subscribed = domains.subscribe();
        // List the domains only after subscribing to events, so that no change can be missed.
        return subscribed
                .thenCompose(unused -> domains.list())
                .thenCombineAsync(
                        host,
                        (listed, info) -> {
                            hasEvents = subscribed.join();
                            knownDomains.note(new Change.HostDescribed(info));
                            refresher.start(listed);
                            LOG.debug("Listed {} domains", listed.size());
                            worker.after(UNSEEN_OUTLINES_AFTER, outlines::begin);
                            poller.poll();
                            restartTimer(interval.compareTo(FIRST_RATES_AFTER) < 0 ? interval : FIRST_RATES_AFTER);
                            worker.every(SilentChanges.INTERVAL, silentChanges::check);
                            worker.every(BETWEEN_LOOKS_AT_JOBS, () -> {
                                blockJobs.tick();
                                domainJobs.tick();
                            });
                            return Done.DONE;
                        },
                        worker);
    }

    public void setInterval(Duration newInterval) {
        interval = newInterval;
        worker.execute(() -> {
            if (timerGeneration > 0) {
                restartTimer(newInterval);
            }
        });
    }

    /** Sets which domains are on screen, as table rows and in detail. */
    public void watch(Set<UUID> visibleRows, Set<UUID> openInDetail) {
        Set<UUID> rows = Set.copyOf(visibleRows);
        Set<UUID> details = Set.copyOf(openInDetail);
        worker.execute(() -> {
            watchedDomains.set(rows, details);
            // Wait for the first poll: reading the XML of a hung guest would block one of the connection's call slots
            // for 30 seconds.
            if (!watchedDomains.watched().isEmpty()) {
                Futures.afterwards(poller.firstRound(), worker, outlines::begin);
            }
        });
    }

    /** Reads a domain again, for use after a change that may not send an event. */
    public void refresh(UUID uuid) {
        worker.execute(() -> refresher.markStale(uuid));
    }

    public void expectBlockJob(UUID uuid, String disk) {
        worker.execute(() -> blockJobs.expect(uuid, disk));
    }

    /** The images in each domain's XML when it was last read. Any thread may read the map. */
    public Map<UUID, List<ImageUse>> images() {
        return Collections.unmodifiableMap(knownDomains.images);
    }

    /** Stops the background work. The driver stays open. */
    @Override
    public void close() {
        worker.close();
    }

    private void restartTimer(Duration delay) {
        int generation = ++timerGeneration;
        worker.after(delay, () -> {
            if (generation == timerGeneration) {
                restartTimer(interval);
                if (!hasEvents) {
                    refresher.markAllStale();
                }
                poller.poll();
            }
        });
    }
}
