package org.virtloom.model.plan;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotSeries;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;

/**
 * Backups or snapshots that are made on a schedule.
 *
 * @param id marks what the plan makes, and never changes
 * @param hosts URIs or aliases
 * @param moved its machines that are on other hosts now
 * @param folder where backups go on each host: a path, or a pool's name
 * @param onFailure a shell command of the user's, or empty
 * @param since when it was made, resumed or given another time; no run before that counts as missed
 */
public record Plan(
        String id,
        String name,
        Kind kind,
        List<String> hosts,
        Machines machines,
        List<Moved> moved,
        Schedule schedule,
        String folder,
        Retention retention,
        boolean acceptsWarnings,
        String onFailure,
        boolean paused,
        Instant since) {
    /** Marks the backups of {@code virtloom backup}. No plan can have this id. */
    public static final String COMMAND_ID = "command";

    /** How long after its scheduled time a run may end before it counts as overdue. */
    static final Duration GRACE = Duration.ofHours(3);

    /** What a run makes. */
    public enum Kind {
        BACKUP,
        SNAPSHOT
    }

    /** Which machines of its hosts a plan is for. */
    public sealed interface Machines {
        Text words();
    }

    /** All machines, including those that are created later. */
    public record All() implements Machines {
        @Override
        public Text words() {
            return Text.of("plans.machines.all");
        }
    }

    /** The machines that match a search at the time of each run. */
    public record Search(String text) implements Machines {
        @Override
        public Text words() {
            return Text.verbatim(text);
        }
    }

    /** Machines chosen by UUID, so that they can be renamed or migrated. The names are only for display. */
    public record Chosen(Map<UUID, String> names) implements Machines {
        @Override
        public Text words() {
            return Listing.of(
                    names.values().stream().sorted(NaturalOrder::compare).toList());
        }
    }

    /** A machine that has gone from one host to another. Both are a URI or an alias. */
    public record Moved(UUID machine, String name, String from, String to) {}

    public static String newId() {
        return UUID.randomUUID().toString().substring(0, 8);
    }

    /** Whether a text is a valid plan id. The id is used in the names of snapshots, and so in file names. */
    public static boolean isId(String text) {
        return text.matches("[a-z0-9]{1,32}") && !text.equals(COMMAND_ID);
    }

    public Plan withPaused(boolean pause, Instant now) {
        return with(moved, pause, pause ? since : now);
    }

    /**
     * Updates the plan after a migration. The plan follows a machine that leaves its hosts until it is back on one of
     * them.
     *
     * @param selected whether the plan's selection includes this machine
     * @param isSameHost compares two URIs or aliases
     */
    public Plan after(Moved move, boolean selected, BiPredicate<String, String> isSameHost) {
        Predicate<Moved> isIt = known -> known.machine.equals(move.machine);
        Stream<Moved> followed = Stream.concat(
                        moved.stream().filter(isIt).map(Moved::from),
                        hosts.stream().filter(host -> selected && isSameHost.test(host, move.from)))
                .limit(1)
                .filter(home -> hosts.stream().noneMatch(host -> isSameHost.test(host, move.to)))
                .map(home -> new Moved(move.machine, move.name, home, move.to));
        return with(
                Stream.concat(moved.stream().filter(isIt.negate()), followed).toList(), paused, since);
    }

    /** Whether the plan has any machine on this host. */
    public boolean reaches(Predicate<String> isHost) {
        return Stream.concat(hosts.stream(), moved.stream().map(Moved::to)).anyMatch(isHost);
    }

    /** Whether the next backup is overdue for a machine that was last backed up at {@code backedUp}. */
    public boolean isOverdueAfter(Instant backedUp, Instant now, ZoneId zone) {
        return schedule.after(backedUp, zone).plus(GRACE).isBefore(now);
    }

    /**
     * The plan's snapshot series, with the pruning for a run at this time. Its name and description are a stored
     * format.
     */
    public SnapshotSeries snapshots(Instant now, ZoneId zone) {
        return new SnapshotSeries(
                "plan-" + id, "Taken by a plan of Virtloom. Change this text to keep it from being pruned.", own -> {
                    Function<Snapshot, Instant> time = each -> Instant.ofEpochSecond(each.createdSeconds());
                    // Snapshot numbers give the order better than the host's clock, and separate those of the same
                    // second.
                    Function<Snapshot, Instant> distinct =
                            each -> time.apply(each).minusSeconds(1).plusNanos(own.indexOf(each));
                    Set<Instant> kept = retention.keep(
                            Stream.concat(own.stream().map(distinct), Stream.of(now))
                                    .toList(),
                            now,
                            zone);
                    return own.subList(0, Math.max(0, own.size() - Math.max(0, retention.last() - 1))).stream()
                            .filter(each -> !kept.contains(distinct.apply(each)))
                            .toList();
                });
    }

    private Plan with(List<Moved> away, boolean pause, Instant from) {
        return new Plan(
                id,
                name,
                kind,
                hosts,
                machines,
                away,
                schedule,
                folder,
                retention,
                acceptsWarnings,
                onFailure,
                pause,
                from);
    }
}
