package org.virtloom.ui.fleet;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.model.block.BlockJob;

/** Forwards block job updates from the hosts. */
public final class BlockJobNews {
    /** Called on the UI thread. */
    public interface Listener {
        void read(MachineViewModel machine, BlockJob job);
    }

    private final List<Listener> listeners = new ArrayList<>();

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    void read(MachineViewModel machine, BlockJob job) {
        listeners.forEach(listener -> listener.read(machine, job));
    }
}
