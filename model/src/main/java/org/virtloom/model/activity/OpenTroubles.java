package org.virtloom.model.activity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.virtloom.model.domain.EventKind;

/**
 * Finds the problems in the activity log that nobody has dealt with. The machine's state may not show them, for example
 * when a guest restarts after a crash.
 */
public final class OpenTroubles {
    // A start this soon after a crash is an automatic restart by the host.
    private static final long BY_ITSELF_MILLIS = 5000;

    private OpenTroubles() {}

    /** Each machine's latest crash and I/O error, unless it was started, resumed or stopped since. */
    public static List<ActivityEntry> ofMachines(Activity activity, long sinceMillis) {
        List<ActivityEntry> open = new ArrayList<>();
        for (List<ActivityEntry> entries : activity.byMachine().values()) {
            for (EventKind kind : List.of(EventKind.CRASHED, EventKind.IO_ERROR)) {
                latest(entries, sinceMillis, entry -> entry.is(kind))
                        .filter(trouble -> latest(entries, trouble.millis(), later -> dealsWith(later, trouble))
                                .isEmpty())
                        .ifPresent(open::add);
            }
        }
        open.sort(Comparator.comparingLong(ActivityEntry::millis));
        return open;
    }

    /** Each machine's latest backup, if it failed. Plans report their failed backups separately. */
    public static List<ActivityEntry> failedBackups(Activity activity, long sinceMillis) {
        return activity.byMachine().values().stream()
                .flatMap(entries -> latest(entries, sinceMillis, OpenTroubles::isEndedBackup).stream())
                .filter(entry -> entry.isTrouble()
                        && entry.job().map(JobRecord::plan).orElse("").isEmpty())
                .sorted(Comparator.comparingLong(ActivityEntry::millis))
                .toList();
    }

    private static boolean isEndedBackup(ActivityEntry entry) {
        return entry.is(EventKind.BACKUP_DONE)
                || entry.is(EventKind.BACKUP_FAILED)
                || entry.job()
                        .filter(JobRecord::backup)
                        .flatMap(JobRecord::outcome)
                        .filter(end -> switch (end) {
                            case SUCCEEDED, FAILED, PARTLY_DONE -> true;
                            // The window has already shown the user why the backup did not start.
                            case BLOCKED -> entry.source() != Source.WINDOW;
                            case CANCELLED, UNKNOWN -> false;
                        })
                        .isPresent();
    }

    private static boolean dealsWith(ActivityEntry later, ActivityEntry trouble) {
        return later.job()
                .map(job -> job.succeeded()
                        && job.machine().stream()
                                .flatMap(machine -> job.expectedOf(machine.uuid()).due().stream())
                                .anyMatch(kind -> kind == EventKind.STARTED
                                        || kind == EventKind.STOPPED
                                        || kind == EventKind.FORCED_OFF
                                        || (kind == EventKind.RESUMED && trouble.is(EventKind.IO_ERROR))))
                .orElseGet(() -> later.millis() > trouble.millis() + BY_ITSELF_MILLIS
                        && later.event()
                                .filter(event -> event.kind().changesState()
                                        && !event.kind().isTrouble())
                                .isPresent());
    }

    private static Optional<ActivityEntry> latest(
            List<ActivityEntry> entries, long sinceMillis, Predicate<ActivityEntry> wanted) {
        for (int index = entries.size() - 1; index >= 0 && entries.get(index).millis() >= sinceMillis; index--) {
            if (wanted.test(entries.get(index))) {
                return Optional.of(entries.get(index));
            }
        }
        return Optional.empty();
    }
}
