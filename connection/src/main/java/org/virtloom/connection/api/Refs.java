package org.virtloom.connection.api;

import java.util.UUID;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.model.domain.Domain;

/** libvirt finds a domain by its UUID; the name in a reference only appears in error messages. */
public final class Refs {
    private Refs() {}

    /** A daemon finds a domain by its UUID alone. */
    public static DomainRef to(UUID uuid) {
        return new DomainRef(uuid.toString(), uuid, -1);
    }

    public static DomainRef to(Domain domain) {
        return new DomainRef(domain.name(), domain.uuid(), domain.id());
    }
}
