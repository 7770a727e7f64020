package org.virtloom.model.domain;

import java.util.Collection;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A domain as last seen. The UUID identifies it; the name can change, and the id changes with every start.
 *
 * @param id -1 while the domain is not active
 */
public record Domain(
        UUID uuid,
        String name,
        int id,
        DomainStatus status,
        boolean persistent,
        boolean autostart,
        boolean managedSave) {

    public DomainState state() {
        return status.state();
    }

    /** Finds a domain as virsh does: by id, then by UUID, then by name. */
    public static Optional<Domain> find(Collection<Domain> domains, String nameIdOrUuid) {
        String hexDigits = nameIdOrUuid.replace("-", "");
        return Stream.<Predicate<Domain>>of(
                        domain -> domain.id >= 0 && Integer.toString(domain.id).equals(nameIdOrUuid),
                        domain -> domain.uuid.toString().replace("-", "").equalsIgnoreCase(hexDigits),
                        domain -> domain.name.equals(nameIdOrUuid))
                .flatMap(matches -> domains.stream().filter(matches))
                .findFirst();
    }
}
