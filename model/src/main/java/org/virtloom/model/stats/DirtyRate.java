package org.virtloom.model.stats;

import java.util.OptionalLong;
import org.virtloom.model.params.TypedParams;

/** The state of the measurement of how fast a guest changes its memory. The host keeps only the latest result. */
public sealed interface DirtyRate {
    /** Why there is no result. */
    enum Missing implements DirtyRate {
        NOT_REPORTED,
        NOT_MEASURED,
        MEASURING
    }

    /** A result, and how long it took to measure. */
    record Measured(long bytesPerSecond, long seconds) implements DirtyRate {}

    static DirtyRate of(TypedParams stats) {
        long status = stats.whole("dirtyrate.calc_status").orElse(-1);
        OptionalLong mebibytes = stats.whole("dirtyrate.megabytes_per_second");
        if (status == 2 && mebibytes.orElse(-1) >= 0) {
            return new Measured(
                    mebibytes.getAsLong() << 20,
                    stats.whole("dirtyrate.calc_period").orElse(0));
        }
        if (status == 1) {
            return Missing.MEASURING;
        }
        return status == 0 ? Missing.NOT_MEASURED : Missing.NOT_REPORTED;
    }
}
