package org.virtloom.model.activity;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.virtloom.model.domain.EventKind;

/**
 * An event of a machine or of a host's connection, or a change that was detected on connecting.
 *
 * @param sinceMillis for a detected change: when the machine was last seen in its old state
 */
public record EventRecord(
        String id,
        String writer,
        long millis,
        OptionalLong sinceMillis,
        HostRef host,
        Optional<MachineRef> machine,
        EventKind kind,
        String detail)
        implements ActivityRecord {
    @Override
    public List<HostRef> hosts() {
        return List.of(host);
    }

    public EventRecord as(EventKind other, String otherDetail) {
        return new EventRecord(id, writer, millis, sinceMillis, host, machine, other, otherDetail);
    }

    boolean wasFound() {
        return sinceMillis.isPresent();
    }

    String machineName() {
        return machine.map(MachineRef::name).orElse("");
    }
}
