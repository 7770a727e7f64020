package org.virtloom.model.activity;

import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.EventKind;

/** The last known state of a machine, used to detect changes at the next connection. */
public record KnownMachine(UUID uuid, String name, int id, DomainStatus status) {
    public static KnownMachine of(Domain domain) {
        return new KnownMachine(domain.uuid(), domain.name(), domain.id(), domain.status());
    }

    public MachineRef ref() {
        return new MachineRef(uuid, name);
    }

    /** The problem that the machine's state shows, if any. */
    public Optional<EventKind> trouble() {
        return Optional.ofNullable(
                switch (status.reason()) {
                    case CRASHED, PANICKED -> EventKind.CRASHED;
                    case IO_ERROR -> EventKind.IO_ERROR;
                    case FAILED, DAEMON -> EventKind.FAILED;
                    default -> status.state() == DomainState.CRASHED ? EventKind.CRASHED : null;
                });
    }
}
