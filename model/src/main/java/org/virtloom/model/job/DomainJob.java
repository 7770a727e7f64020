package org.virtloom.model.job;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.uri.LibvirtUri;

/** The statistics of a running or finished domain job. Each kind of job reports only some of them. */
public record DomainJob(Type type, TypedParams stats) {
    public static final DomainJob NONE = new DomainJob(Type.NONE, new TypedParams(Map.of()));

    /** The state of a job, with libvirt's code. */
    public enum Type {
        NONE(0),
        BOUNDED(1),
        UNBOUNDED(2),
        COMPLETED(3),
        FAILED(4),
        CANCELLED(5);

        private final int code;

        Type(int code) {
            this.code = code;
        }

        public int code() {
            return code;
        }
    }

    /** What a job does. */
    public enum Operation {
        UNKNOWN(0),
        START(1),
        SAVE(2),
        RESTORE(3),
        MIGRATION_IN(4),
        MIGRATION_OUT(5),
        SNAPSHOT(6),
        SNAPSHOT_REVERT(7),
        DUMP(8),
        BACKUP(9),
        SNAPSHOT_DELETE(10);

        private final int code;

        Operation(int code) {
            this.code = code;
        }

        public int code() {
            return code;
        }
    }

    /**
     * Amounts in bytes. {@code processed} skips empty pages and counts resent ones again, so the values may not add up.
     */
    public record Amount(long total, long processed, long remaining) {
        public long done() {
            return Math.max(0, total - remaining);
        }
    }

    public static DomainJob of(int typeCode, TypedParams stats) {
        return new DomainJob(
                Stream.of(Type.values())
                        .filter(type -> type.code == typeCode)
                        .findFirst()
                        .orElse(Type.NONE),
                stats);
    }

    /**
     * The job-completed event has no type. Only backups also send it after a failure, and they set "success" to false.
     */
    public static DomainJob ofCompletedEvent(TypedParams stats) {
        boolean failed = stats.values().get("success") instanceof TypedValue.Flag success && !success.value();
        return new DomainJob(failed ? Type.FAILED : Type.COMPLETED, stats);
    }

    public boolean isRunning() {
        return type == Type.BOUNDED || type == Type.UNBOUNDED;
    }

    public boolean isOver() {
        return !isRunning() && type != Type.NONE;
    }

    /** The command that shows a machine's job. */
    public static String virshCommand(LibvirtUri uri, Domain domain) {
        return VirshCommand.on(uri, domain, List.of("domjobinfo"));
    }

    public boolean succeeded() {
        return type == Type.COMPLETED && ofCompletedEvent(stats).type == Type.COMPLETED;
    }

    /** libvirt cannot abort a memory-only dump, which is the only kind of dump that reports no data total. */
    public boolean canBeAborted() {
        return operation() != Operation.DUMP || stats.whole("data_total").isPresent();
    }

    public Optional<String> errorMessage() {
        return stats.text("errmsg");
    }

    public Operation operation() {
        long code = stats.whole("operation").orElse(0);
        return Stream.of(Operation.values())
                .filter(each -> each.code == code)
                .findFirst()
                .orElse(Operation.UNKNOWN);
    }

    public long elapsedMillis() {
        return stats.whole("time_elapsed").orElse(0);
    }

    /** Memory and disks together. A backup reports only disks. */
    public Optional<Amount> data() {
        return amount("data").or(this::disk).or(this::memory);
    }

    public Optional<Amount> memory() {
        return amount("memory");
    }

    public Optional<Amount> disk() {
        return amount("disk");
    }

    public OptionalLong dirtyPagesPerSecond() {
        return stats.whole("memory_dirty_rate");
    }

    public OptionalLong pageSize() {
        return stats.whole("memory_page_size");
    }

    /** How many passes over the memory have begun. */
    public OptionalLong iteration() {
        return stats.whole("memory_iteration");
    }

    /** The downtime: an estimate while a migration runs, and the measured value once it has ended. */
    public OptionalLong downtimeMillis() {
        return stats.whole("downtime");
    }

    private Optional<Amount> amount(String kind) {
        long total = stats.whole(kind + "_total").orElse(0);
        long processed = stats.whole(kind + "_processed").orElse(0);
        return total <= 0
                ? Optional.empty()
                : Optional.of(new Amount(
                        total, processed, stats.whole(kind + "_remaining").orElse(total - processed)));
    }
}
