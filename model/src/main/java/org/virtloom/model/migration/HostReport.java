package org.virtloom.model.migration;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.text.Text;

/** What one host reports of a machine. A host that could not be asked reports nothing, which is not "absent". */
public record HostReport(String host, boolean answered, Optional<Domain> domain) {
    public static HostReport silent(String host) {
        return new HostReport(host, false, Optional.empty());
    }

    public boolean isAbsent() {
        return answered && domain.isEmpty();
    }

    public boolean isActive() {
        return domain.filter(found -> found.state().isActive()).isPresent();
    }

    /** Paused by the migration, and waiting to be told whether it is the one that continues. */
    public boolean isInTransit() {
        return domain.filter(found -> found.state() == DomainState.PAUSED).isPresent()
                && hasReason(StateReason.MIGRATING, StateReason.STARTING_UP);
    }

    public boolean isInPostCopy() {
        return hasReason(StateReason.POST_COPY, StateReason.POST_COPY_FAILED);
    }

    /** Whether the guest lives here, running or paused on purpose. */
    public boolean holdsGuest() {
        return isActive() && !isInTransit() && !isInPostCopy();
    }

    public boolean isExecuting() {
        return domain.filter(found -> found.state().isExecuting()).isPresent();
    }

    public Text words() {
        if (!answered) {
            return Text.of("migration.seen.silent", host);
        }
        return domain.map(found -> Text.of(
                        isInTransit() ? "migration.seen.inTransit" : "migration.seen.state",
                        host,
                        found.state().words()))
                .orElseGet(() -> Text.of("migration.seen.absent", host));
    }

    private boolean hasReason(StateReason... reasons) {
        return domain.filter(found -> List.of(reasons).contains(found.status().reason()))
                .isPresent();
    }
}
