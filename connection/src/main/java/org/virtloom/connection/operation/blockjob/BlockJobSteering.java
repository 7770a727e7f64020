package org.virtloom.connection.operation.blockjob;

import java.util.Optional;
import org.virtloom.model.text.Failure;

/** What passes between a running block job and whoever shows it, beyond its {@link Job}. Any thread may use it. */
public final class BlockJobSteering {
    /** Where a job stands. */
    public enum Phase {
        STARTING,
        RUNNING,
        READY,
        PIVOTING,
        ENDING
    }

    /**
     * The job as last seen. The listeners of the {@link Job} are told when it changes.
     *
     * @param bandwidth in bytes a second; 0 is no limit
     * @param refusal why the last pivot or cancel did not work
     */
    public record Status(Phase phase, long bandwidth, Optional<Failure> refusal) {}

    private volatile boolean pivotsWhenReady;
    private volatile boolean owesPivot;
    private volatile Status status = new Status(Phase.STARTING, 0, Optional.empty());

    public BlockJobSteering(boolean pivotsWhenReady) {
        this.pivotsWhenReady = pivotsWhenReady;
    }

    public boolean pivotsWhenReady() {
        return pivotsWhenReady;
    }

    public void setPivotsWhenReady(boolean wanted) {
        pivotsWhenReady = wanted;
    }

    public Status status() {
        return status;
    }

    /** Whether the operation ended because its pivot never reached the host. Following the job again makes up for it. */
    public boolean owesPivot() {
        return owesPivot;
    }

    void owePivot() {
        owesPivot = true;
    }

    void setStatus(Status latest) {
        status = latest;
    }
}
