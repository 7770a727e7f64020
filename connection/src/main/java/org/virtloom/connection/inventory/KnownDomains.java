package org.virtloom.connection.inventory;

import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Sampler;
import org.virtloom.model.storage.ImageUse;

/** What is known of one host's domains, and the changes not yet announced. Only the inventory's thread touches it. */
final class KnownDomains {
    private static final Set<StateReason> SIGNS_OF_A_JOB = EnumSet.of(
            StateReason.SAVING,
            StateReason.DUMPING,
            StateReason.SNAPSHOTTING,
            StateReason.MIGRATING,
            StateReason.POST_COPY);

    /** All that is kept about one domain. */
    static final class Entry {
        final History history;
        final Sampler sampler = new Sampler();
        Domain domain;

        @Nullable
        DomainOutline outline;

        boolean sampled;

        private Entry(Domain domain, History history) {
            this.history = history;
            this.domain = domain;
        }
    }

    /** The one part that other threads read. */
    final Map<UUID, List<ImageUse>> images = new ConcurrentHashMap<>();

    private final Map<UUID, Entry> entries = new HashMap<>();
    private final Set<UUID> inTransition = new HashSet<>();
    private final List<Change> changes = new ArrayList<>();
    private final Consumer<List<Change>> listener;

    private final Map<UUID, History> earlier;

    KnownDomains(Map<UUID, History> earlier, Consumer<List<Change>> listener) {
        this.earlier = new HashMap<>(earlier);
        earlier.values().forEach(History::interrupt);
        this.listener = listener;
    }

    Optional<Entry> entry(UUID uuid) {
        return Optional.ofNullable(entries.get(uuid));
    }

    Collection<Entry> entries() {
        return entries.values();
    }

    /** The active domains whose state shows a job, such as a migration. */
    Set<UUID> inTransition() {
        return inTransition;
    }

    /** Records a domain, and returns whether anything changed. */
    boolean put(Domain domain) {
        Entry known = entries.get(domain.uuid());
        if (known != null && known.domain.equals(domain)) {
            return false;
        }
        Entry entry = entries.computeIfAbsent(
                domain.uuid(), uuid -> new Entry(domain, requireNonNullElseGet(earlier.remove(uuid), History::new)));
        entry.domain = domain;
        inTransition.remove(domain.uuid());
        if (domain.state().isActive() && SIGNS_OF_A_JOB.contains(domain.status().reason())) {
            inTransition.add(domain.uuid());
        }
        note(new Change.DomainSeen(domain, entry.history));
        if (!domain.state().isActive()) {
            endSamples(entry);
        }
        return true;
    }

    void remove(UUID uuid) {
        images.remove(uuid);
        inTransition.remove(uuid);
        if (entries.remove(uuid) != null) {
            note(new Change.DomainGone(uuid));
        }
    }

    void addSample(Entry entry, Sample sample) {
        entry.history.add(sample);
        entry.sampled = true;
        note(new Change.Sampled(entry.domain.uuid(), sample));
    }

    /** Clears the statistics that are no longer measured, so that old values are not shown. */
    void endSamples(Entry entry) {
        if (entry.sampled) {
            entry.sampled = false;
            entry.history.interrupt();
            note(new Change.Sampled(entry.domain.uuid(), Sample.NONE));
        }
    }

    void note(Change change) {
        changes.add(change);
    }

    void announce() {
        if (!changes.isEmpty()) {
            List<Change> batch = List.copyOf(changes);
            changes.clear();
            listener.accept(batch);
        }
    }
}
