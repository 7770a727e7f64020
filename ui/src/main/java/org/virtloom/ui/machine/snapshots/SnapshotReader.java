package org.virtloom.ui.machine.snapshots;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.Failure;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;

/** Keeps the selected machine's snapshots current while they are in view, one read at a time. */
final class SnapshotReader {
    /** The domain is read after its snapshots, so that it never lacks an overlay that they name. */
    private record Reading(SnapshotTree tree, String domainXml, boolean revertsExternal) {}

    private final Selection selection;
    private final Executor ui;
    private final Runnable onChange;
    private final Set<MachineViewModel> unanswered = new HashSet<>();
    private Optional<MachineViewModel> machine = Optional.empty();
    private Optional<Reading> reading = Optional.empty();
    private Optional<SnapshotAdvice> advice = Optional.empty();
    private Optional<Failure> problem = Optional.empty();
    private boolean unsupported;
    private boolean inView;
    private boolean stale;
    private boolean distrusted;

    SnapshotReader(Selection selection, Executor ui, Runnable onChange) {
        this.selection = selection;
        this.ui = ui;
        this.onChange = onChange;
    }

    /** Empty until the first answer. */
    Optional<SnapshotAdvice> advice() {
        return advice;
    }

    /** Why the last read failed. */
    Optional<Failure> problem() {
        return problem;
    }

    boolean isUnsupported() {
        return unsupported;
    }

    void followSelection() {
        Optional<MachineViewModel> selected = selection.get().filter(MachineViewModel::isPresent);
        if (!selected.equals(machine)) {
            machine = selected;
            reading = Optional.empty();
            advice = Optional.empty();
            problem = Optional.empty();
            unsupported = false;
        }
        poll();
        onChange.run();
    }

    void setInView(boolean shown) {
        inView = shown;
        readAll();
    }

    /** Looks for new and deleted snapshots. */
    void poll() {
        stale = !unsupported;
        proceed();
    }

    /** Also notices what has changed inside the known ones. */
    void readAll() {
        distrusted = true;
        stale = true;
        proceed();
    }

    private void proceed() {
        machine.filter(wanted -> inView && stale && !unanswered.contains(wanted))
                .ifPresent(this::ask);
    }

    private void ask(MachineViewModel asked) {
        Optional<Reading> known = reading.filter(unused -> !distrusted);
        Optional<Boolean> revertsExternal = reading.map(Reading::revertsExternal);
        Domain domain = asked.domain();
        stale = false;
        distrusted = false;
        unanswered.add(asked);
        CompletableFuture<Reading> answer = asked.host().withDriver(driver -> {
            Snapshots snapshots = new Snapshots(driver);
            CompletableFuture<Boolean> reverts =
                    revertsExternal.map(CompletableFuture::completedFuture).orElseGet(snapshots::revertsExternal);
            return snapshots
                    .read(domain, known.map(Reading::tree).orElse(SnapshotTree.EMPTY))
                    .thenCompose(tree -> new Domains(driver)
                            .xml(domain, Priority.USER)
                            .thenCombine(reverts, (xml, can) -> new Reading(tree, xml, can)));
        });
        Futures.whenDone(
                answer,
                ui,
                read -> answered(asked, () -> take(asked, read)),
                failure -> answered(asked, () -> fail(failure)));
    }

    private void answered(MachineViewModel asked, Runnable take) {
        unanswered.remove(asked);
        if (machine.equals(Optional.of(asked))) {
            take.run();
        }
        proceed();
    }

    private void take(MachineViewModel asked, Reading read) {
        if (problem.isEmpty() && reading.equals(Optional.of(read))) {
            return;
        }
        // Someone else's external snapshot changes the disks without an event, and the other tabs should know.
        if (reading.filter(before -> !before.tree().equals(read.tree())).isPresent()) {
            Futures.afterwards(asked.change(driver -> completedFuture(true), ui), ui, () -> {});
        }

        reading = Optional.of(read);
        advice = Optional.of(
                SnapshotAdvice.of(read.tree(), XmlParser.parseTrusted(read.domainXml()), read.revertsExternal()));
        problem = Optional.empty();
        unsupported = false;
        onChange.run();
    }

    private void fail(Throwable failure) {
        unsupported = failure instanceof LibvirtException refused && refused.isUnsupported();
        distrusted = true;
        Optional<Failure> cause = Optional.of(Failures.of(failure));
        if (!cause.equals(problem)) {
            problem = cause;
            onChange.run();
        }
    }
}
