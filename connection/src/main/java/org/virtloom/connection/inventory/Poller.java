package org.virtloom.connection.inventory;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.stats.Reading;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.text.Failure;

/**
 * Samples all active domains with one bulk call per tick. That call blocks on the first guest whose process hangs, and
 * the next call then skips that guest. Until a call completes, only the statistics that do not query guests are read.
 */
final class Poller {
    /** What this host's bulk call supports, found by trying it. */
    private enum Bulk {
        SKIPS_BUSY_DOMAINS,
        WAITS,
        ABSENT
    }

    private static final TypedParams NO_STATS = new TypedParams(Map.of());

    private static final long SECOND_NANOS = Duration.ofSeconds(1).toNanos();
    // Each stuck call blocks one of the 20 worker threads that the daemon has for all its clients.
    private static final int MOST_UNANSWERED = 14;

    private final Statistics statistics;
    private final KnownDomains knownDomains;
    private final Refresher refresher;
    private final Worker worker;
    private final Scheduler clock;
    private final WatchedDomains watchedDomains;
    private final HungGuests hung;
    private final ThinDiskWatcher thinDisks;
    private final Set<UUID> completing = new HashSet<>();
    private final CompletableFuture<Done> firstRound = new CompletableFuture<>();
    private Bulk bulk = Bulk.SKIPS_BUSY_DOMAINS;
    private Optional<Failure> failure = Optional.empty();
    private int unanswered;
    private long lastAsked;
    private long lastAnswered;
    private long askedNanos;
    private long usualNanos = SECOND_NANOS;
    private long sampledNanos;
    private boolean askingHostOnly;

    Poller(
            Statistics statistics,
            KnownDomains knownDomains,
            Refresher refresher,
            Worker worker,
            WatchedDomains watchedDomains,
            HungGuests hung) {
        this.hung = hung;
        this.statistics = statistics;
        this.knownDomains = knownDomains;
        this.refresher = refresher;
        this.worker = worker;
        this.watchedDomains = watchedDomains;
        clock = worker.scheduler();
        thinDisks = new ThinDiskWatcher(knownDomains, clock);
        sampledNanos = clock.nanos();
    }

    void poll() {
        if (lastAsked == lastAnswered) {
            ask();
        } else if (clock.nanos() - askedNanos > overdueNanos()) {
            askHostOnly();
        }
    }

    /** Completes once it is known which guests were hung at the start, or that this cannot be found out. */
    CompletableFuture<Done> firstRound() {
        return firstRound;
    }

    private long overdueNanos() {
        return Math.max(SECOND_NANOS, 3 * usualNanos);
    }

    private void ask() {
        if (bulk == Bulk.ABSENT) {
            firstRound.complete(Done.DONE);
            sample(
                    knownDomains.entries().stream()
                            .map(entry -> entry.domain)
                            .filter(domain -> domain.state().isActive())
                            .map(domain -> new Statistics.Entry(Refs.to(domain), domain.status(), NO_STATS))
                            .toList(),
                    true);
            return;
        }
        long number = ++lastAsked;
        long began = clock.nanos();
        askedNanos = began;
        unanswered++;
        Futures.whenDone(
                statistics.ofActiveDomains(bulk == Bulk.SKIPS_BUSY_DOMAINS),
                worker,
                active -> unlessOvertaken(number, began, () -> takeAnswer(active, began)),
                cause -> unlessOvertaken(number, began, () -> failed(cause)));
        lookForHungGuestsLater(number);
    }

    private void lookForHungGuestsLater(long number) {
        worker.after(Duration.ofNanos(overdueNanos()), () -> {
            if (number > lastAnswered) {
                Futures.afterwards(hung.checkAll(), worker, () -> askAgainIfStuck(number));
            }
        });
    }

    // Do not send more calls to a host that is only slow.
    private void askAgainIfStuck(long number) {
        if (number > lastAnswered
                && bulk == Bulk.SKIPS_BUSY_DOMAINS
                && unanswered < MOST_UNANSWERED
                && hung.stuckCount() >= unanswered) {
            ask();
        } else if (number > lastAnswered) {
            lookForHungGuestsLater(number);
        }
    }

    private void askHostOnly() {
        if (clock.nanos() - sampledNanos > 2 * overdueNanos() && askingHostOnly) {
            knownDomains.entries().forEach(knownDomains::endSamples);
            knownDomains.announce();
        }
        if (!askingHostOnly) {
            askingHostOnly = true;
            Futures.whenDone(
                    statistics.withoutAskingGuests().whenCompleteAsync((all, lost) -> askingHostOnly = false, worker),
                    worker,
                    active -> {
                        if (lastAsked != lastAnswered) {
                            sample(active, false);
                        }
                    },
                    this::showFailure);
        }
    }

    private void unlessOvertaken(long number, long began, Runnable take) {
        unanswered--;
        if (number == lastAsked) {
            lastAnswered = number;
            // Limit the value: a call that a hung guest delayed for minutes does not show how fast the host is.
            usualNanos = Math.min(clock.nanos() - began, overdueNanos());
            take.run();
        }
    }

    private void takeAnswer(List<Statistics.Entry> active, long began) {
        // Skip a delayed answer, whose statistics are older than the last sample.
        if (began - sampledNanos >= 0) {
            sample(active, true);
        }
        List<UUID> skipped = active.stream()
                .filter(Statistics.Entry::wasSkipped)
                .map(polled -> polled.domain().uuid())
                .toList();
        Futures.afterwards(hung.check(skipped), worker, () -> firstRound.complete(Done.DONE));
    }

    private void failed(Throwable cause) {
        if (cause instanceof LibvirtException refused && refused.isUnsupported()) {
            bulk = bulk == Bulk.SKIPS_BUSY_DOMAINS ? Bulk.WAITS : Bulk.ABSENT;
            poll();
        } else {
            showFailure(cause);
        }
    }

    private void showFailure(Throwable cause) {
        firstRound.complete(Done.DONE);
        knownDomains.entries().forEach(knownDomains::endSamples);
        report(Optional.of(Failures.of(cause)));
        knownDomains.announce();
    }

    private void sample(List<Statistics.Entry> active, boolean mayAskGuests) {
        sampledNanos = clock.nanos();

        report(Optional.empty());
        reconcile(active);
        if (mayAskGuests) {
            thinDisks.take(active);
        }
        Moment now = Moment.of(clock);
        List<CompletableFuture<Done>> completions = new ArrayList<>();
        for (Statistics.Entry polled : active) {
            knownDomains.entry(polled.domain().uuid()).ifPresent(entry -> {
                DomainOutline outline = entry.outline;
                if (outline == null
                        || !mayAskGuests
                        || Statistics.isComplete(polled.stats())
                        || !watchedDomains.watched().contains(entry.domain.uuid())) {
                    record(entry, polled.domain(), polled.stats(), now);
                } else if (completing.add(entry.domain.uuid())) {
                    completions.add(completeAndRecord(entry, polled, outline));
                }
            });
        }
        knownDomains.announce();
        Futures.afterwards(Futures.all(completions), worker, knownDomains::announce);
    }

    private CompletableFuture<Done> completeAndRecord(
            KnownDomains.Entry entry, Statistics.Entry polled, DomainOutline outline) {
        return statistics
                .complete(polled.domain(), outline, polled.stats())
                .handleAsync(
                        (stats, lost) -> {
                            completing.remove(entry.domain.uuid());
                            record(entry, polled.domain(), lost == null ? stats : polled.stats(), Moment.of(clock));
                            return Done.DONE;
                        },
                        worker);
    }

    private void record(KnownDomains.Entry entry, DomainRef polled, TypedParams stats, Moment moment) {
        Reading reading = Reading.of(moment.nanos(), polled.id(), stats);
        Sample sample =
                entry.sampler.next(reading, moment.epochMillis(), entry.outline == null ? 0 : entry.outline.vcpus());
        if (entry.domain.state().isActive() && !sample.values().isEmpty() && !hung.contains(entry.domain.uuid())) {
            knownDomains.addSample(entry, sample);
        } else {
            knownDomains.endSamples(entry);
        }
    }

    // Some changes have no event, such as a start that is still under way or has failed.
    private void reconcile(List<Statistics.Entry> active) {
        Set<UUID> agreed = new HashSet<>();
        for (Statistics.Entry polled : active) {
            UUID uuid = polled.domain().uuid();
            agreed.add(uuid);
            if (knownDomains
                    .entry(uuid)
                    .filter(entry -> entry.domain.status().equals(polled.status())
                            && entry.domain.id() == polled.domain().id())
                    .isEmpty()) {
                refresher.markStale(uuid);
            }
        }
        knownDomains.entries().stream()
                .map(entry -> entry.domain)
                .filter(domain -> domain.state().isActive() && !agreed.contains(domain.uuid()))
                .forEach(domain -> refresher.markStale(domain.uuid()));
    }

    private void report(Optional<Failure> outcome) {
        if (!outcome.equals(failure)) {
            failure = outcome;
            knownDomains.note(new Change.PollOutcome(outcome));
        }
    }

    private record Moment(long nanos, long epochMillis) {
        static Moment of(Scheduler clock) {
            return new Moment(clock.nanos(), clock.now().toEpochMilli());
        }
    }
}
