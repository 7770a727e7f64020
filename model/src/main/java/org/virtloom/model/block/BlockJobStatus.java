package org.virtloom.model.block;

import java.util.Optional;
import org.virtloom.model.text.Failure;

/**
 * A block job as its operation last saw it.
 *
 * @param bandwidth in bytes a second; 0 is no limit
 * @param refusal why the last pivot or cancel did not work
 */
public record BlockJobStatus(Phase phase, long bandwidth, Optional<Failure> refusal) {
    /** The phases of a block job. */
    public enum Phase {
        STARTING,
        RUNNING,
        READY,
        PIVOTING,
        ENDING
    }
}
