package org.virtloom.connection.operation.blockjob;

import java.util.Optional;
import org.virtloom.model.block.BlockJobStatus;

/** The state that a running block job shares with its view, in addition to its {@link Job}. Any thread may use it. */
public final class BlockJobSteering {

    private volatile boolean pivotsWhenReady;
    private volatile boolean owesPivot;
    private volatile BlockJobStatus status = new BlockJobStatus(BlockJobStatus.Phase.STARTING, 0, Optional.empty());

    public BlockJobSteering(boolean pivotsWhenReady) {
        this.pivotsWhenReady = pivotsWhenReady;
    }

    public boolean pivotsWhenReady() {
        return pivotsWhenReady;
    }

    public void setPivotsWhenReady(boolean wanted) {
        pivotsWhenReady = wanted;
    }

    public BlockJobStatus status() {
        return status;
    }

    /**
     * Whether the operation ended because its pivot never reached the host. Following the job again sends the pivot.
     */
    public boolean owesPivot() {
        return owesPivot;
    }

    void owePivot() {
        owesPivot = true;
    }

    void setStatus(BlockJobStatus latest) {
        status = latest;
    }
}
