package org.virtloom.model.activity;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.job.Outcome;

/**
 * Merges the records of all Virtloom processes into one entry for each thing that happened. Merging happens on reading,
 * so the processes can write independently. Only machines with new records are merged again.
 */
public final class ActivityMerge {
    private static final long SLACK_MILLIS = 5000;

    private record Merged(List<ActivityRecord> records, List<ActivityEntry> entries) {}

    private Map<Object, Merged> merged = Map.of();

    public Activity of(Collection<? extends ActivityRecord> records) {
        Map<Object, List<ActivityRecord>> groups = new LinkedHashMap<>();
        for (ActivityRecord record : records) {
            subjectsOf(record)
                    .forEach(subject -> groups.computeIfAbsent(subject, key -> new ArrayList<>())
                            .add(record));
        }
        Map<Object, Merged> next = new LinkedHashMap<>();
        Map<UUID, List<ActivityEntry>> byMachine = new HashMap<>();
        List<ActivityEntry> all = new ArrayList<>();
        groups.forEach((subject, group) -> {
            Merged known = merged.get(subject);
            Merged now =
                    known != null && known.records.equals(group) ? known : new Merged(group, merge(subject, group));
            next.put(subject, now);
            all.addAll(now.entries);
            if (subject instanceof UUID machine) {
                byMachine.put(machine, now.entries);
            }
        });
        merged = next;
        all.sort(Comparator.comparingLong(ActivityEntry::millis));
        Collections.reverse(all);
        return new Activity(Collections.unmodifiableList(all), byMachine);
    }

    /** The keys that records are grouped by: a machine's UUID, which is the same on every host, or a host's URI. */
    private static Set<Object> subjectsOf(ActivityRecord record) {
        if (record instanceof JobRecord job && !job.expected().keySet().stream().allMatch(subjectOf(job)::equals)) {
            Set<Object> subjects = new HashSet<>(job.expected().keySet());
            subjects.add(subjectOf(job));
            return subjects;
        }
        return Set.of(subjectOf(record));
    }

    private static Object subjectOf(ActivityRecord record) {
        return record.machine()
                .<Object>map(MachineRef::uuid)
                .orElseGet(() ->
                        record.hosts().isEmpty() ? "" : record.hosts().get(0).uri());
    }

    private static List<ActivityEntry> merge(Object subject, List<ActivityRecord> records) {
        List<JobRecord> jobs = sorted(records, JobRecord.class);
        List<EventRecord> events = sorted(records, EventRecord.class);
        List<JobClaim> claims = jobs.stream()
                .filter(job -> !(subject instanceof UUID machine && isSeenTwice(job, jobs, machine)))
                .map(job -> new JobClaim(
                        job, subject instanceof UUID machine ? job.expectedOf(machine) : ExpectedEvents.NONE))
                .sorted(Comparator.comparingLong(JobClaim::fromMillis))
                .toList();
        List<ActivityEntry> entries = unclaimed(
                EventBursts.of(
                        events.stream().filter(event -> !event.wasFound()).toList()),
                claims);
        claims.stream()
                .filter(claim -> subjectOf(claim.job).equals(subject))
                .forEach(claim -> entries.add(new ActivityEntry(claim.job, List.copyOf(claim.events))));
        events.stream()
                .filter(event -> event.wasFound() && !FoundChanges.isExplained(event, events, jobs))
                .forEach(found -> entries.add(new ActivityEntry(found, List.of())));
        entries.sort(Comparator.comparingLong(ActivityEntry::millis));
        return List.copyOf(entries);
    }

    /** Assigns events to the jobs that caused them, and returns the events that belong to no job. */
    private static List<ActivityEntry> unclaimed(List<ActivityEntry> bursts, List<JobClaim> claims) {
        List<ActivityEntry> rest = new ArrayList<>();
        Deque<JobClaim> coming = new ArrayDeque<>(claims);
        List<JobClaim> open = new ArrayList<>();
        for (ActivityEntry burst : bursts) {
            EventRecord event = burst.event().orElseThrow();
            while (!coming.isEmpty() && coming.getFirst().fromMillis() <= event.millis()) {
                open.add(coming.removeFirst());
            }
            open.removeIf(claim -> claim.isOverAt(event.millis()));
            Optional<JobClaim> cause = open.stream()
                    .filter(claim -> claim.awaits(event))
                    .reduce((older, newer) -> newer)
                    .or(() -> open.stream().filter(claim -> claim.allows(event)).reduce((older, newer) -> newer));
            cause.ifPresentOrElse(claim -> claim.take(burst, event), () -> rest.add(burst));
            open.stream().filter(claim -> !cause.equals(Optional.of(claim))).forEach(claim -> claim.passOver(event));
        }
        return rest;
    }

    /** Whether this is a duplicate: a window records the job of another Virtloom process as an external job. */
    private static boolean isSeenTwice(JobRecord seen, List<JobRecord> jobs, UUID machine) {
        if (seen.source() != Source.ELSEWHERE) {
            return false;
        }
        for (JobRecord other : jobs) {
            if (other.id().equals(seen.id())
                    || !other.overlaps(
                            seen.millis() - SLACK_MILLIS, seen.isRunning() ? Long.MAX_VALUE : seen.endMillis())) {
                continue;
            }
            boolean same = other.source() == Source.ELSEWHERE
                    ? jobs.indexOf(other) < jobs.indexOf(seen) && isSameSighting(seen, other, machine)
                    : other.outcome().filter(Outcome.Kind.UNKNOWN::equals).isEmpty()
                            && seen.expectedOf(machine).due().stream()
                                    .anyMatch(kind -> kind != EventKind.RESUMED
                                            && other.expectedOf(machine).has(kind));
            if (same) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSameSighting(JobRecord one, JobRecord other, UUID machine) {
        // Both the source and the destination report a migration.
        return one.hosts().equals(other.hosts())
                ? !one.writer().equals(other.writer()) && one.title().equals(other.title())
                : one.expectedOf(machine).equals(other.expectedOf(machine));
    }

    private static <R extends ActivityRecord> List<R> sorted(List<ActivityRecord> records, Class<R> kind) {
        return records.stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .sorted(Comparator.comparingLong(ActivityRecord::millis))
                .toList();
    }
}
