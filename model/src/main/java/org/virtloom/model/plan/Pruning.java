package org.virtloom.model.plan;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.text.Text;

/**
 * The result of pruning one plan's backups of one machine. All lists begin with the oldest.
 *
 * @param needed the backups that have expired, but are kept because others are based on them
 */
public record Pruning(List<Backup> removed, List<Backup> needed) {
    public static final Pruning NONE = new Pruning(List.of(), List.of());

    /** Whose backups are pruned, and how. */
    public record Rule(UUID machine, String plan, Retention retention, ZoneId zone) {
        /** The pruning after a backup. The new backup is always kept, whatever its date. */
        public Pruning after(Backup made, BackupSet set) {
            return prune(set, List.of(made), made.time());
        }

        /** The pruning that will follow a planned backup, which will be based on {@code bases}. */
        public Pruning before(List<Backup> bases, BackupSet set, Instant time) {
            return prune(set, bases, time);
        }

        private Pruning prune(BackupSet set, List<Backup> pinned, Instant newest) {
            List<Backup> own = plan.isEmpty() ? List.of() : set.series(machine, plan);
            List<Backup> whole =
                    own.stream().filter(each -> set.missing(each).isEmpty()).toList();
            Set<Instant> times = retention.keep(
                    Stream.concat(whole.stream().map(Backup::time), Stream.of(newest))
                            .toList(),
                    newest,
                    zone);
            Instant oldest = Collections.min(times);
            // A broken backup does not count towards the retention. Its missing file may come back, so it is kept as
            // long as a complete one would be.
            List<Backup> unwanted = own.stream()
                    .filter(each -> whole.contains(each)
                            ? !times.contains(each.time())
                            : each.time().isBefore(oldest))
                    .filter(each -> !each.time().equals(newest))
                    .toList();
            Set<Backup> needed = new HashSet<>();
            Stream.of(
                            set.of(machine).stream().filter(each -> !unwanted.contains(each)),
                            set.unfinished().stream(),
                            pinned.stream(),
                            beforeUnreadable(set, own))
                    .flatMap(Function.identity())
                    .forEach(staying -> {
                        needed.add(staying);
                        needed.addAll(set.neededBy(staying));
                    });
            return new Pruning(
                    unwanted.stream().filter(each -> !needed.contains(each)).toList(),
                    unwanted.stream().filter(needed::contains).toList());
        }

        /** The base of a backup with an unreadable manifest is unknown, so it is assumed to be the backup before it. */
        private Stream<Backup> beforeUnreadable(BackupSet set, List<Backup> own) {
            return set.unreadable().keySet().stream()
                    .filter(name -> name.isOf(machine))
                    .flatMap(name -> own.stream()
                            .filter(each -> each.time().isBefore(name.time()))
                            .reduce((older, newer) -> newer)
                            .stream());
        }
    }

    /** What will be pruned, as lines for the user. */
    public List<Text> forecast() {
        return Stream.concat(
                        removed.stream()
                                .map(old ->
                                        Text.of("plans.prune.will", old.name().id())),
                        Stream.of(whatStays()))
                .filter(line -> !line.isEmpty())
                .toList();
    }

    /** What was pruned, as a message for the user. */
    public Text report() {
        return Text.sentences(removed.isEmpty() ? Text.NONE : Text.of("plans.prune.done", ids(removed)), whatStays());
    }

    private Text whatStays() {
        return needed.isEmpty() ? Text.NONE : Text.of("plans.prune.needed", ids(needed));
    }

    private static String ids(List<Backup> backups) {
        return backups.stream().map(each -> each.name().id()).collect(Collectors.joining(", "));
    }
}
