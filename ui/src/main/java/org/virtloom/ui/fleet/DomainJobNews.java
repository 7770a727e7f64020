package org.virtloom.ui.fleet;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.model.job.DomainJob;

/** Forwards domain job updates from the hosts. */
public final class DomainJobNews {
    /** Called on the UI thread. */
    public interface Listener {
        void read(MachineViewModel machine, DomainJob job);

        /** {@code result} is {@link DomainJob#NONE} when the host does not report how the job ended. */
        void ended(MachineViewModel machine, DomainJob result);
    }

    private final List<Listener> listeners = new ArrayList<>();

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    void read(MachineViewModel machine, DomainJob job) {
        listeners.forEach(listener -> listener.read(machine, job));
    }

    void ended(MachineViewModel machine, DomainJob result) {
        listeners.forEach(listener -> listener.ended(machine, result));
    }
}
