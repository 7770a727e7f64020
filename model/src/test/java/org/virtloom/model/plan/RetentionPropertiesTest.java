package org.virtloom.model.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;

@Tag("plans")
class RetentionPropertiesTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    private static final UUID WEB = new UUID(0, 1);
    private static final Instant START = Instant.parse("2030-03-01T01:00:00Z");

    @Property(seed = "1", tries = 60)
    void pruningAfterEachRunKeepsWhatPruningOnceWould(@ForAll long seed) {
        Random random = new Random(seed);
        Retention retention = anyRetention(random);
        List<Instant> all = new ArrayList<>();
        Set<Instant> kept = new HashSet<>();
        Instant now = START;
        for (int run = 0; run < 150; run++) {
            now = now.plus(Duration.ofHours(1 + random.nextInt(60)));
            all.add(now);
            kept.add(now);
            kept = retention.keep(kept, now, ZONE);
            assertThat(kept).contains(now);
        }
        assertThat(kept).isEqualTo(retention.keep(all, now, ZONE));
        assertThat(kept.stream()
                        .map(time -> LocalDate.ofInstant(time, ZONE))
                        .distinct()
                        .count())
                .isGreaterThanOrEqualTo(retention.daily());
        assertThat(kept.size())
                .isBetween(
                        retention.last(),
                        Math.max(1, retention.last()) + retention.daily() + retention.weekly() + retention.monthly());
    }

    @Property(seed = "2", tries = 60)
    void aWrongClockCostsNoMoreThanAnOrdinaryRun(
            @ForAll long seed, @ForAll @IntRange(min = 100, max = 20_000) int days) {
        Retention retention = anyRetention(new Random(seed));
        Instant now = START.plus(Duration.ofDays(89));
        Set<Instant> kept = retention.keep(
                Stream.iterate(START, time -> time.plus(Duration.ofDays(1)))
                        .limit(90)
                        .toList(),
                now,
                ZONE);
        Instant past = now.minus(Duration.ofDays(days));
        Instant future = now.plus(Duration.ofDays(days));

        assertThat(retention.keep(with(kept, past), past, ZONE)).containsAll(kept);
        // The new backup takes one slot in each of the four retention counts.
        assertThat(retention.keep(with(kept, future), future, ZONE)).hasSizeGreaterThanOrEqualTo(kept.size() + 1 - 4);
        assertThat(retention.keep(with(kept, future), now, ZONE)).containsAll(kept);
    }

    @Property(seed = "3", tries = 60)
    void noChainBreaksAndOthersBackupsStay(@ForAll long seed) {
        Random random = new Random(seed);
        Pruning.Rule rule = new Pruning.Rule(WEB, "mine", anyRetention(random), ZONE);
        List<Backup> backups = new ArrayList<>();
        Set<Backup> damaged = new HashSet<>();
        Instant now = START;
        for (int run = 0; run < 40; run++) {
            Instant time = now.plusSeconds(1)
                    .plus(Duration.ofHours(random.nextInt(10) == 0 ? random.nextInt(4000) - 2000 : 24));
            now = time;
            BackupSet earlier = set(backups, damaged);
            // Virtloom never uses another plan's backup as a base, but pruning must be safe even then.
            Optional<Backup> base = backups.stream()
                    .reduce((older, newer) -> newer)
                    .filter(last ->
                            last.time().isBefore(time) && earlier.missing(last).isEmpty() && random.nextInt(4) > 0);
            Backup made =
                    backup(time, List.of("mine", "mine", "mine", "", "other").get(random.nextInt(5)), base);
            backups.add(made);
            if (made.plan().equals("mine")) {
                BackupSet before = set(backups, damaged);
                Pruning pruning = rule.after(made, before);
                assertThat(rule.before(earlier.neededBy(made), earlier, time))
                        .as("the forecast")
                        .isEqualTo(pruning);
                assertThat(pruning.removed())
                        .doesNotContain(made)
                        .allMatch(old -> old.plan().equals("mine"));
                backups.removeAll(pruning.removed());
                BackupSet after = set(backups, damaged);
                assertThat(backups)
                        .allSatisfy(kept -> assertThat(after.missing(kept)).isEqualTo(before.missing(kept)));
            }
            if (random.nextInt(12) == 0) {
                damaged.add(backups.get(random.nextInt(backups.size())));
            }
        }
    }

    @Property(seed = "4", tries = 10)
    void brokenBackupsTakeNoPlaceOfWholeOnes(@ForAll @IntRange(min = 1, max = 9) int broken) {
        List<Backup> backups = IntStream.range(0, broken + 3)
                .mapToObj(day -> backup(START.plus(Duration.ofDays(day)), "mine", Optional.empty()))
                .toList();
        BackupSet set = set(backups, Set.copyOf(backups.subList(2, broken + 2)));

        assertThat(new Pruning.Rule(WEB, "mine", Retention.ofLast(2), ZONE)
                        .after(backups.get(broken + 2), set)
                        .removed())
                .containsExactly(backups.get(0));
    }

    private static Retention anyRetention(Random random) {
        return new Retention(random.nextInt(4), random.nextInt(8), random.nextInt(5), random.nextInt(4));
    }

    private static List<Instant> with(Set<Instant> times, Instant another) {
        return Stream.concat(times.stream(), Stream.of(another)).toList();
    }

    private static Backup backup(Instant time, String plan, Optional<Backup> base) {
        BackupName name = BackupName.of("web", WEB, time);
        Backup.Disk disk = new Backup.Disk(
                "vda",
                "/images/web",
                "qcow2",
                1,
                new Backup.File(name.file("vda.qcow2"), 1, ""),
                base.map(earlier -> earlier.files().get(0).name()).orElse(""),
                "");
        return new Backup(name, WEB, "web", "hail", plan, Backup.Consistency.CRASH, "", List.of(disk), List.of());
    }

    private static BackupSet set(List<Backup> backups, Set<Backup> damaged) {
        return new BackupSet(
                "/backups",
                backups.stream().sorted(Comparator.comparing(Backup::time)).toList(),
                List.of(),
                Map.of(),
                backups.stream()
                        .filter(each -> !damaged.contains(each))
                        .map(each -> each.files().get(0).name())
                        .collect(Collectors.toSet()));
    }
}
