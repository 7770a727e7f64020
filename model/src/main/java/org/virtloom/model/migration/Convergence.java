package org.virtloom.model.migration;

import org.virtloom.model.job.DomainJob;

/** Detects a migration that does not converge, because the guest changes its memory as fast as it is sent. */
public final class Convergence {
    private static final int PASSES_WITHOUT_GAIN = 4;
    private static final double GAIN = 0.9;

    private long leastRemaining = Long.MAX_VALUE;
    private long passOfLastGain;
    private long pass;

    public void read(DomainJob job) {
        pass = job.iteration().orElse(0);
        job.memory()
                .map(DomainJob.Amount::remaining)
                .filter(remaining -> pass <= 1 || remaining < GAIN * leastRemaining)
                .ifPresent(remaining -> {
                    leastRemaining = pass <= 1 ? Long.MAX_VALUE : remaining;
                    passOfLastGain = pass;
                });
    }

    public boolean isStuck() {
        return pass - passOfLastGain >= PASSES_WITHOUT_GAIN;
    }

    /** Restarts the count of passes, so that a changed limit has time to take effect. */
    public void restart() {
        passOfLastGain = pass;
    }
}
