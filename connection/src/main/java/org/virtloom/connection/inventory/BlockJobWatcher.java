package org.virtloom.connection.inventory;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.calls.BlockJobEvent;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.xml.XmlElement;

/**
 * Finds and follows block jobs, including those that other programs started. libvirt sends an event only when a job
 * ends. A copy or an active commit is visible in the XML, so it is found on any domain. The other kinds are not visible
 * there, but need a backing image. So disks with a backing image are polled, a few at a time, on the domains whose
 * details are shown.
 */
final class BlockJobWatcher {

    private static final int ROUNDS_BETWEEN_SEARCHES = 4;

    private static final int MOST_SEARCHED = 4;

    private static final class Watch {
        /** The disks that have a job, or are expected to. */
        final Set<String> busy = new HashSet<>();

        int searched;

        Optional<List<BackingChain>> chains = Optional.empty();
        List<String> seen = List.of();
        int generation;
        boolean reading;
    }

    private final BlockJobs jobs;
    private final KnownDomains knownDomains;
    private final Worker worker;
    private final WatchedDomains watchedDomains;
    private final Predicate<UUID> hasDomainJob;
    private final Map<UUID, Watch> watches = new HashMap<>();
    private boolean supported = true;
    private int round;

    /** {@code hasDomainJob} reports a backup or migration, which can have a job on any disk. */
    BlockJobWatcher(
            BlockJobs jobs,
            KnownDomains knownDomains,
            Worker worker,
            WatchedDomains watchedDomains,
            Predicate<UUID> hasDomainJob) {
        this.hasDomainJob = hasDomainJob;
        this.jobs = jobs;
        this.knownDomains = knownDomains;
        this.worker = worker;
        this.watchedDomains = watchedDomains;
    }

    void documentRead(UUID uuid, XmlElement xml) {
        List<BackingChain> chains = BackingChain.allOf(xml);
        Optional<List<BackingChain>> known =
                Optional.ofNullable(watches.get(uuid)).flatMap(watch -> watch.chains);
        if (known.map(before -> !before.equals(chains))
                .orElseGet(
                        () -> chains.stream().anyMatch(chain -> chain.mirror().isPresent()))) {
            reread(uuid);
        }
    }

    void take(BlockJobEvent event) {
        reread(event.domain().uuid());
    }

    void expect(UUID uuid, String disk) {
        watches.computeIfAbsent(uuid, unused -> new Watch()).busy.add(disk);
        reread(uuid);
    }

    void tick() {
        watches.entrySet()
                .removeIf(entry -> entry.getValue().seen.isEmpty()
                        && !entry.getValue().reading
                        && !watchedDomains.inspected().contains(entry.getKey()));
        boolean search = round++ % ROUNDS_BETWEEN_SEARCHES == 0;
        for (UUID uuid : watchedDomains.inspected()) {
            if (search || !watches.containsKey(uuid)) {
                read(uuid, true);
            }
        }
        List.copyOf(watches.keySet()).stream()
                .filter(uuid -> !requireNonNull(watches.get(uuid)).seen.isEmpty())
                .forEach(uuid -> read(uuid, false));
    }

    // Drops the answer to a pending call, since it may be older than what is known now.
    private void reread(UUID uuid) {
        Watch watch = watches.computeIfAbsent(uuid, unused -> new Watch());
        watch.generation++;
        watch.chains = Optional.empty();
        read(uuid, true);
    }

    private void read(UUID uuid, boolean search) {
        Watch watch = watches.computeIfAbsent(uuid, unused -> new Watch());
        Optional<Domain> active = knownDomains
                .entry(uuid)
                .map(entry -> entry.domain)
                .filter(domain -> domain.state().isActive());
        if (active.isEmpty()) {
            watch.seen = List.of();
            watch.chains = Optional.empty();
            return;
        }
        if (watch.reading || !supported) {
            return;
        }
        watch.reading = true;
        int generation = watch.generation;
        boolean fresh = watch.chains.isEmpty();
        CompletableFuture<List<BackingChain>> chains =
                watch.chains.map(CompletableFuture::completedFuture).orElseGet(() -> jobs.chains(active.get()));
        Futures.whenDone(
                chains.thenComposeAsync(known -> jobs.running(active.get(), toAsk(uuid, watch, known, search)), worker),
                worker,
                running -> {
                    watch.reading = false;
                    if (generation != watch.generation) {
                        read(uuid, true);
                    } else {
                        watch.chains = Optional.of(chains.join());
                        take(uuid, watch, running, fresh);
                    }
                },
                failure -> {
                    watch.reading = false;
                    watch.chains = Optional.empty();
                    supported &= !(failure instanceof LibvirtException refused && refused.is(ErrorCode.NO_SUPPORT));
                });
    }

    private List<BackingChain> toAsk(UUID uuid, Watch watch, List<BackingChain> chains, boolean search) {
        List<BackingChain> possible = new ArrayList<>(chains.stream()
                .filter(chain -> chain.layers().size() > 1 || hasDomainJob.test(uuid))
                .toList());
        Collections.rotate(possible, -watch.searched);
        watch.searched += search ? MOST_SEARCHED : 0;
        return Stream.concat(
                        chains.stream()
                                .filter(chain -> chain.mirror().isPresent() || watch.busy.contains(chain.target())),
                        possible.stream().limit(search ? MOST_SEARCHED : 0))
                .distinct()
                .toList();
    }

    private void take(UUID uuid, Watch watch, List<BlockJob> running, boolean fresh) {
        watch.busy.clear();
        running.forEach(job -> watch.busy.add(job.disk()));
        List<String> seen =
                running.stream().map(job -> job.disk() + " " + job.kind()).toList();
        boolean mirrorUnread = running.stream()
                .anyMatch(job -> job.kind().needsPivot() && job.chain().mirror().isEmpty());
        if (!fresh && (mirrorUnread || !watch.seen.containsAll(seen))) {
            reread(uuid);
            return;
        }
        watch.seen = seen;
        // Without events, only the XML tells when a mirror has become ready.
        if (mirrorUnread
                || running.stream()
                        .anyMatch(job -> job.kind().needsPivot() && !job.isReady() && job.done() >= job.total())) {
            watch.chains = Optional.empty();
        }
        running.forEach(job -> knownDomains.note(new Change.BlockJobRead(uuid, job)));
        knownDomains.announce();
    }
}
