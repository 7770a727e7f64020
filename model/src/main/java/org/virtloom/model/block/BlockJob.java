package org.virtloom.model.block;

import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;

/**
 * A job that runs on one disk, as last read.
 *
 * @param bandwidth the limit in bytes a second; 0 is none
 */
public record BlockJob(BackingChain chain, Kind kind, long done, long total, long bandwidth) {
    /** The job types, with libvirt's code for each. */
    public enum Kind {
        UNKNOWN(0),
        PULL(1),
        COPY(2),
        COMMIT(3),
        ACTIVE_COMMIT(4),
        BACKUP(5);

        private final int code;

        Kind(int code) {
            this.code = code;
        }

        public static Kind of(int code) {
            return Stream.of(values())
                    .filter(kind -> kind.code == code)
                    .findFirst()
                    .orElse(UNKNOWN);
        }

        public int code() {
            return code;
        }

        /** Whether the job keeps running until it is pivoted or cancelled. */
        public boolean needsPivot() {
            return this == COPY || this == ACTIVE_COMMIT;
        }
    }

    /** How a job ended, as libvirt reported it. */
    public enum End {
        COMPLETED,
        FAILED,
        CANCELLED,
        MACHINE_STOPPED,
        /** The job is gone, and no event gave the reason. */
        UNANNOUNCED
    }

    public String disk() {
        return chain.target();
    }

    /** Whether the job is part of a backup or a migration. Only a migration's copy has no mirror in the domain XML. */
    public boolean belongsToLibvirt() {
        return kind == Kind.BACKUP || (kind == Kind.COPY && chain.mirror().isEmpty());
    }

    public boolean isReady() {
        return chain.mirror().filter(BackingChain.Mirror::ready).isPresent();
    }
}
