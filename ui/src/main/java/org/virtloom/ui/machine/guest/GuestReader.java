package org.virtloom.ui.machine.guest;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.guest.GuestReport;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;

/** Asks the selected machine's agent for its report, but only while somebody is looking. */
final class GuestReader {
    // Hung agents must leave one of the connection's three slots for slow calls free for the user.
    private static final int MOST_UNANSWERED = 2;
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    /** One run of a machine, since a report is not valid after a restart. */
    private record Target(MachineViewModel machine, int runId) {}

    private final Selection selection;
    private final Runnable onChange;
    private final Loader<Target, GuestReport> loader;

    GuestReader(Selection selection, Executor ui, Runnable onChange) {
        this.selection = selection;
        this.onChange = onChange;
        loader = new Loader<Target, GuestReport>(ui, target -> target.machine.host(), target -> {
                    target.machine.host().scheduler().after(PATIENCE, ui, onChange);
                    return MachineQueries.agentReport(target.machine.domain());
                })
                .limitedTo(MOST_UNANSWERED);
        loader.changed().listen(onChange);
    }

    Optional<GuestReport> report() {
        return loader.value();
    }

    // libvirt waits for ever on a hung agent, so report a problem instead of showing old facts as current.
    Optional<Failure> problem() {
        return loader.hasWaited(PATIENCE)
                ? Optional.of(new Failure(Text.of("guest.refused.silent"), ""))
                : loader.failure();
    }

    boolean awaitsFirstReport() {
        return loader.isInView() && report().isEmpty() && problem().isEmpty();
    }

    boolean hasAgent() {
        return loader.subject().isPresent();
    }

    /** While out of view the report is not updated, and someone else may have thawed the guest. */
    boolean isKnownFrozen() {
        return loader.isInView() && report().filter(GuestReport::frozen).isPresent();
    }

    void followSelection() {
        loader.setSubject(selection
                .get()
                .filter(machine -> AgentObstacles.of(machine).isEmpty())
                .map(machine -> new Target(machine, machine.domain().id())));
        onChange.run();
    }

    void setInView(boolean shown) {
        loader.setInView(shown);
        onChange.run();
    }

    void refresh() {
        loader.reload();
    }
}
