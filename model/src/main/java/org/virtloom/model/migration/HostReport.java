package org.virtloom.model.migration;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.text.Text;

/** What one host reports about a machine. If the host did not answer, that does not mean that the machine is absent. */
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

    /** Whether the migration has paused it, and has not yet decided on which host it continues. */
    public boolean isInTransit() {
        return domain.filter(found -> found.state() == DomainState.PAUSED).isPresent()
                && hasReason(StateReason.MIGRATING, StateReason.STARTING_UP);
    }

    public boolean isInPostCopy() {
        return hasReason(StateReason.POST_COPY, StateReason.POST_COPY_FAILED);
    }

    /** Whether the guest is on this host: running, or paused for a reason other than the migration. */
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
