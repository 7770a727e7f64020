package org.virtloom.connection.inventory;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.calls.JobCompletedEvent;
import org.virtloom.connection.calls.MigrationIterationEvent;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Event;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;

/**
 * Finds and follows domain jobs. No event announces a job, and no call lists them. So this polls the domains that seem
 * to have a job, those whose details are shown, and a few others in rotation. The cost therefore does not grow with the
 * number of domains.
 */
final class DomainJobWatcher {

    private static final int ROUNDS_BETWEEN_SEARCHES = 4;
    private static final int MOST_SEARCHED = 16;
    // The event that says how a job ended can come a moment after the job is gone.
    private static final int MISSES_UNTIL_GONE = 2;

    private static final class Watch {
        final DomainJob.Operation operation;
        long elapsedMillis;
        int misses;

        Watch(DomainJob.Operation operation) {
            this.operation = operation;
        }
    }

    private final DomainJobs jobs;
    private final KnownDomains knownDomains;
    private final Worker worker;
    private final WatchedDomains watchedDomains;
    private final Map<UUID, Watch> watches = new HashMap<>();
    private final Set<UUID> reading = new HashSet<>();
    private final Set<UUID> overtaken = new HashSet<>();
    private final Queue<UUID> unsearched = new ArrayDeque<>();
    private boolean supported = true;
    private int round;

    DomainJobWatcher(DomainJobs jobs, KnownDomains knownDomains, Worker worker, WatchedDomains watchedDomains) {
        this.jobs = jobs;
        this.knownDomains = knownDomains;
        this.worker = worker;
        this.watchedDomains = watchedDomains;
    }

    void take(Event event) {
        if (event instanceof MigrationIterationEvent pass
                && !watches.containsKey(pass.domain().uuid())) {
            read(pass.domain().uuid());
        } else if (event instanceof JobCompletedEvent completed) {
            UUID uuid = completed.domain().uuid();
            DomainJob result = DomainJob.ofCompletedEvent(completed.stats());
            Watch watch = watches.get(uuid);
            overtaken.add(uuid);
            if (watch != null && watch.operation == result.operation()) {
                end(uuid, result);
            }
        }
    }

    boolean hasJob(UUID uuid) {
        return watches.containsKey(uuid);
    }

    void tick() {
        if (!supported && watches.isEmpty()) {
            return;
        }
        Set<UUID> wanted = new HashSet<>(watches.keySet());
        if (++round % ROUNDS_BETWEEN_SEARCHES == 0) {
            wanted.addAll(watchedDomains.inspected());
            if (unsearched.isEmpty()) {
                active().forEach(domain -> unsearched.add(domain.uuid()));
            }
            // Calls that are still pending count towards the limit, so that a slow host does not get more work.
            for (int count = reading.size(); count < MOST_SEARCHED && !unsearched.isEmpty(); count++) {
                wanted.add(unsearched.remove());
            }
        }
        knownDomains.inTransition().forEach(wanted::add);
        wanted.forEach(this::read);
    }

    private Stream<Domain> active() {
        return knownDomains.entries().stream().map(entry -> entry.domain).filter(DomainJobWatcher::canAnswer);
    }

    // A domain that is starting does not answer until it has started.
    private static boolean canAnswer(Domain domain) {
        return domain.state().isActive() && domain.status().reason() != StateReason.STARTING_UP;
    }

    private void read(UUID uuid) {
        Optional<Domain> domain = knownDomains.entry(uuid).map(entry -> entry.domain);
        if (domain.isEmpty()) {
            watches.remove(uuid);
            return;
        }
        if ((!canAnswer(domain.get()) && !watches.containsKey(uuid)) || !reading.add(uuid)) {
            return;
        }
        overtaken.remove(uuid);
        Watch watch = watches.get(uuid);
        boolean backup = watch != null && watch.operation == DomainJob.Operation.BACKUP;
        Futures.whenDone(
                jobs.current(domain.get(), watch == null ? Priority.BACKGROUND : Priority.USER)
                        .thenCompose(job -> backup
                                        && job.filter(found -> !found.isRunning())
                                                .isPresent()
                                ? jobs.completed(domain.get()).thenApply(Optional::of)
                                : CompletableFuture.completedFuture(job)),
                worker,
                job -> {
                    reading.remove(uuid);
                    // The answer to a pending call may be older than what is known now.
                    if (!overtaken.remove(uuid)) {
                        job.ifPresent(found -> take(uuid, found));
                    }
                },
                failure -> {
                    reading.remove(uuid);
                    if (failure instanceof LibvirtException refused && refused.is(ErrorCode.NO_SUPPORT)) {
                        supported = false;
                        take(uuid, DomainJob.NONE);
                    }
                });
    }

    private void take(UUID uuid, DomainJob job) {
        Watch watch = watches.get(uuid);
        if (job.isRunning()) {
            // The host's clock may be set back a little, so a slightly smaller elapsed time does not mean a new job.
            if (watch != null
                    && (watch.operation != job.operation() || job.elapsedMillis() < watch.elapsedMillis / 2)) {
                end(uuid, DomainJob.NONE);
            }
            Watch current = watches.computeIfAbsent(uuid, unused -> new Watch(job.operation()));
            current.elapsedMillis = job.elapsedMillis();
            current.misses = 0;
            knownDomains.note(new Change.DomainJobRead(uuid, job));
            knownDomains.announce();
        } else if (watch != null && job.isOver() && job.operation() == watch.operation) {
            end(uuid, job);
        } else if (watch != null && ++watch.misses >= MISSES_UNTIL_GONE) {
            end(uuid, DomainJob.NONE);
        }
    }

    private void end(UUID uuid, DomainJob result) {
        watches.remove(uuid);
        knownDomains.note(new Change.DomainJobEnded(uuid, result));
        knownDomains.announce();
    }
}
