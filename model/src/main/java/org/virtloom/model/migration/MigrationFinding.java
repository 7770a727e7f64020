package org.virtloom.model.migration;

import java.util.Locale;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Text;

/** The findings of the migration checks. The text and the advice of a finding take the same arguments. */
enum MigrationFinding {
    SAME_HOST(Verdict.BLOCKER),
    OTHER_HOST(Verdict.PASS),
    HOSTS_UNKNOWN(Verdict.UNKNOWN),
    STATE_CHANGED(Verdict.BLOCKER),
    STATE_UNFIT(Verdict.BLOCKER),
    MANAGED_SAVE(Verdict.BLOCKER),
    UUID_FREE(Verdict.PASS),
    UUID_ACTIVE(Verdict.BLOCKER),
    UUID_DEFINED(Verdict.WARNING),
    UUID_DEFINED_STAYS(Verdict.NOTE),
    NAME_FREE(Verdict.PASS),
    NAME_TAKEN(Verdict.BLOCKER),
    NAME_DIFFERS(Verdict.BLOCKER),
    EMULATOR_PRESENT(Verdict.PASS),
    EMULATOR_MISSING(Verdict.BLOCKER),
    EMULATOR_UNKNOWN(Verdict.UNKNOWN),
    CPU_FITS(Verdict.PASS),
    CPU_ADAPTS(Verdict.PASS),
    CPU_IDENTICAL(Verdict.PASS),
    CPU_UNFIT(Verdict.BLOCKER),
    CPU_DIFFERS(Verdict.WARNING),
    CPU_UNKNOWN(Verdict.UNKNOWN),
    MEMORY_FITS(Verdict.PASS),
    MEMORY_TIGHT(Verdict.WARNING),
    MEMORY_SHORT(Verdict.BLOCKER),
    MEMORY_UNKNOWN(Verdict.UNKNOWN),
    HUGE_PAGES(Verdict.UNKNOWN),
    NOT_APART(Verdict.WARNING),
    NO_NETWORKS(Verdict.PASS),
    NETWORK_PRESENT(Verdict.PASS),
    NETWORK_INACTIVE(Verdict.BLOCKER),
    NETWORK_MISSING(Verdict.BLOCKER),
    NETWORK_UNKNOWN(Verdict.UNKNOWN),
    BRIDGE_PRESENT(Verdict.PASS),
    BRIDGE_MISSING(Verdict.BLOCKER),
    BRIDGE_UNKNOWN(Verdict.UNKNOWN),
    DISK_SHARED(Verdict.PASS),
    DISK_NETWORKED(Verdict.PASS),
    DISK_NAMESAKE(Verdict.UNKNOWN),
    DISK_UNKNOWN(Verdict.UNKNOWN),
    DISK_UNPROVEN(Verdict.WARNING),
    DISK_DIFFERENT(Verdict.BLOCKER),
    DISK_MISSING(Verdict.BLOCKER),
    DISK_STAYS(Verdict.WARNING),
    FILE_STAYS(Verdict.WARNING),
    FILE_UNPROVEN(Verdict.WARNING),
    FILE_UNREADABLE(Verdict.BLOCKER),
    FILE_NOWHERE(Verdict.BLOCKER),
    FILE_NEEDS_POOL(Verdict.BLOCKER),
    OLD_COPY_REPLACED(Verdict.NOTE),
    TPM_SET_ASIDE(Verdict.NOTE),
    SECRET_MISSING(Verdict.BLOCKER),
    COPY(Verdict.PASS),
    COPY_EXISTS(Verdict.BLOCKER),
    COPY_TWICE(Verdict.BLOCKER),
    COPY_NOWHERE(Verdict.BLOCKER),
    COPY_SIZE_UNKNOWN(Verdict.BLOCKER),
    COPY_ENCRYPTED(Verdict.BLOCKER),
    COPY_NETWORKED(Verdict.BLOCKER),
    COPY_GONE(Verdict.BLOCKER),
    BASE_MISSING(Verdict.BLOCKER),
    BASE_UNPROVEN(Verdict.WARNING),
    BASE_NEEDS_FILE(Verdict.BLOCKER),
    SPACE_ENOUGH(Verdict.PASS),
    SPACE_TIGHT(Verdict.NOTE),
    SPACE_SHORT(Verdict.BLOCKER),
    CACHE_SAFE(Verdict.PASS),
    CACHE_UNSAFE(Verdict.WARNING),
    NO_MEDIA(Verdict.PASS),
    MEDIUM_PRESENT(Verdict.PASS),
    MEDIUM_MISSING(Verdict.BLOCKER),
    MEDIUM_DIFFERENT(Verdict.WARNING),
    MEDIUM_UNKNOWN(Verdict.UNKNOWN),
    FILE_PRESENT(Verdict.PASS),
    FILE_MISSING(Verdict.BLOCKER),
    FILE_UNKNOWN(Verdict.UNKNOWN),
    NO_DEVICES(Verdict.PASS),
    DEVICE_BOUND(Verdict.BLOCKER),
    DEVICE_NEEDED(Verdict.WARNING),
    NO_BLOCK_JOBS(Verdict.PASS),
    BLOCK_JOBS(Verdict.BLOCKER),
    NO_SNAPSHOTS(Verdict.PASS),
    SNAPSHOTS(Verdict.BLOCKER),
    SNAPSHOTS_MOVE(Verdict.PASS),
    SNAPSHOTS_UNDEFINED(Verdict.BLOCKER),
    TWIN_HISTORY(Verdict.BLOCKER),
    RESTARTS(Verdict.NOTE),
    CANNOT_RESTART(Verdict.BLOCKER),
    CHECKPOINTS(Verdict.NOTE),
    AUTOSTART(Verdict.WARNING),
    STILL_DEFINED(Verdict.NOTE),
    FIRMWARE_STAYS(Verdict.WARNING),
    TPM_STAYS(Verdict.WARNING),

    SOURCE_AGREES(Verdict.PASS),
    SOURCE_REFUSES(Verdict.BLOCKER),
    SOURCE_UNSAFE(Verdict.BLOCKER),
    SOURCE_OVERRULED(Verdict.WARNING),
    SOURCE_UNKNOWN(Verdict.UNKNOWN);

    private final Verdict verdict;

    MigrationFinding(Verdict verdict) {
        this.verdict = verdict;
    }

    String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether a finding means that the machine will not start on the destination. */
    static boolean keepsFromStarting(Finding finding) {
        return Stream.of(
                        CPU_UNFIT,
                        MEMORY_SHORT,
                        NETWORK_INACTIVE,
                        NETWORK_MISSING,
                        BRIDGE_MISSING,
                        DISK_STAYS,
                        FILE_STAYS,
                        MEDIUM_MISSING,
                        FILE_MISSING,
                        SECRET_MISSING)
                .anyMatch(cause -> cause.id().equals(finding.id()));
    }

    Finding of(Object... arguments) {
        return new Finding(
                id(),
                verdict,
                Text.named("migrationchecks.text", this, arguments),
                Text.named("migrationchecks.fix", this, arguments).orElse(Text.NONE));
    }

    /** A finding about something that the machine needs only to start. Its definition can be moved without it. */
    Finding neededToStart(MigrationOptions options, Object... arguments) {
        Finding finding = of(arguments);
        if (finding.is(Verdict.PASS) || !keepsFromStarting(finding)) {
            return finding;
        }
        Verdict weight = options.mode() == MigrationOptions.Mode.OFFLINE ? Verdict.WARNING : Verdict.BLOCKER;
        return new Finding(finding.id(), weight, finding.text(), finding.advice());
    }
}
