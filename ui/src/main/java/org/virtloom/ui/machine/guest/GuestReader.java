package org.virtloom.ui.machine.guest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.guest.GuestReport;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;

/** Asks the selected machine's agent for its report, but only while somebody is looking. */
final class GuestReader {
    // Agents that hang must leave one of a connection's three slow calls to the user.
    private static final int MOST_UNANSWERED = 2;
    private static final long PATIENCE_SECONDS = 8;

    /** One run of a machine, since a report says nothing about the next. */
    private record Target(MachineViewModel machine, int runId) {}

    private final Selection selection;
    private final Executor ui;
    private final Runnable onChange;
    private final List<Target> unanswered = new ArrayList<>();
    private final Set<Target> overdue = new HashSet<>();
    private Optional<Target> target = Optional.empty();
    private Optional<GuestReport> report = Optional.empty();
    private Optional<Failure> problem = Optional.empty();
    private boolean inView;
    private boolean stale;

    GuestReader(Selection selection, Executor ui, Runnable onChange) {
        this.selection = selection;
        this.ui = ui;
        this.onChange = onChange;
    }

    Optional<GuestReport> report() {
        return report;
    }

    Optional<Failure> problem() {
        return target.filter(overdue::contains)
                .map(late -> new Failure(Text.of("guest.refused.silent"), ""))
                .or(() -> problem);
    }

    boolean hasAgent() {
        return target.isPresent();
    }

    /** Out of view the report ages, and someone else may have thawed the guest since. */
    boolean isKnownFrozen() {
        return inView && report.filter(GuestReport::frozen).isPresent();
    }

    void followSelection() {
        Optional<Target> current = selection
                .get()
                .filter(machine -> AgentObstacles.of(machine).isEmpty())
                .map(machine -> new Target(machine, machine.domain().id()));
        if (!current.equals(target)) {
            target = current;
            report = Optional.empty();
            problem = Optional.empty();
            stale = true;
        }
        proceed();
    }

    void setInView(boolean shown) {
        inView = shown;
        refresh();
    }

    void refresh() {
        stale = true;
        proceed();
    }

    private void proceed() {
        target.filter(wanted -> inView && stale && hasRoomFor(wanted)).ifPresent(this::ask);
        onChange.run();
    }

    private boolean hasRoomFor(Target wanted) {
        return !unanswered.contains(wanted)
                && unanswered.stream()
                                .filter(other -> other.machine()
                                        .host()
                                        .equals(wanted.machine().host()))
                                .count()
                        < MOST_UNANSWERED;
    }

    private void ask(Target asked) {
        stale = false;
        unanswered.add(asked);
        Domain domain = asked.machine().domain();
        CompletableFuture<GuestReport> answer =
                asked.machine().host().withDriver(driver -> new GuestAgent(driver).report(domain));
        // libvirt waits for ever on an agent that hangs, and old facts must not pass for current meanwhile.
        CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS, ui)
                .execute(() -> {
                    if (!answer.isDone()) {
                        overdue.add(asked);
                        onChange.run();
                    }
                });
        Futures.whenDone(
                answer,
                ui,
                told -> answered(asked, Optional.of(told), Optional.empty()),
                failure -> answered(asked, Optional.empty(), Optional.of(Failures.of(failure))));
    }

    private void answered(Target asked, Optional<GuestReport> told, Optional<Failure> failure) {
        unanswered.remove(asked);
        overdue.remove(asked);
        if (target.equals(Optional.of(asked))) {
            report = told;
            problem = failure;
        }
        proceed();
    }
}
