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

    /**
     * Whether it is still active, and has not been started anew since {@code before}. The id and the state come from
     * separate calls, so a domain that is stopping can be seen active and without an id.
     */
    public boolean isSameRunAs(Domain before) {
        return state().isActive() && (id == before.id || id < 0);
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
