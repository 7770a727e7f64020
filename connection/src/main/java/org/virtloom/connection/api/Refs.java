package org.virtloom.connection.api;

import org.virtloom.connection.calls.DomainRef;
import org.virtloom.model.domain.Domain;

/** libvirt finds a domain by its UUID; the name in a reference only appears in error messages. */
public final class Refs {
    private Refs() {}

    public static DomainRef to(Domain domain) {
        return new DomainRef(domain.name(), domain.uuid(), domain.id());
    }
}
