package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Tone;

/** One machine of a plan: where it is to go, what the checks say, and how it went. */
final class BatchRow {
    final MachineViewModel machine;
    /** Empty leaves the machine where it is. */
    final ObjectProperty<Optional<HostViewModel>> destination = new SimpleObjectProperty<>(Optional.empty());

    Optional<MigrationChecks> checks = Optional.empty();
    /** Why it could not be checked, or cannot move at all. */
    String obstacle = "";

    Optional<MigrationRun> run = Optional.empty();
    /** Grows whenever the checks under way become outdated. */
    int revision;

    private List<Finding> findings = List.of();

    BatchRow(MachineViewModel machine) {
        this.machine = machine;
    }

    void setChecks(MigrationChecks made) {
        checks = Optional.of(made);
        findings = made.all();
    }

    /** Counts memory on the destination as taken by other machines. */
    void promise(long bytes) {
        checks.filter(made -> made.promisedBytes() != bytes).ifPresent(made -> setChecks(made.besides(bytes)));
    }

    void forget() {
        revision++;
        checks = Optional.empty();
        findings = List.of();
        obstacle = "";
    }

    long memoryBytes() {
        double assigned = machine.assignedMemory();
        return machine.domain().state().isActive() && !Double.isNaN(assigned) ? (long) assigned : 0;
    }

    boolean needsChecks() {
        return destination.get().isPresent() && checks.isEmpty() && obstacle.isEmpty();
    }

    /** Worst first. */
    List<Finding> findings() {
        return obstacle.isEmpty()
                ? findings
                : List.of(Finding.of("cannot-move", Verdict.BLOCKER, Text.verbatim(obstacle)));
    }

    boolean canMove() {
        return checks.isPresent() && Finding.worst(findings()) != Verdict.BLOCKER;
    }

    Optional<Outcome<?>> ending() {
        return run.flatMap(started -> started.ending().getValue());
    }

    Tone tone() {
        if (run.isPresent()) {
            return ending().map(end -> JobViewModel.toneOf(end.kind())).orElse(Tone.ACCENT);
        }
        return findings().isEmpty()
                ? Tone.NEUTRAL
                : switch (Finding.worst(findings())) {
                    case BLOCKER -> Tone.BAD;
                    case WARNING -> Tone.WARNING;
                    case UNKNOWN -> Tone.NEUTRAL;
                    case PASS, NOTE -> Tone.GOOD;
                };
    }

    String text() {
        if (run.isPresent()) {
            return ending().map(end -> end.text().toString())
                    .orElseGet(() -> run.orElseThrow().job.text().getValue());
        }
        if (findings().isEmpty()) {
            return needsChecks() ? Messages.get("common.checking") : Messages.get("migration.batch.stays");
        }
        Finding worst = findings().get(0);
        if (worst.verdict().compareTo(Verdict.NOTE) > 0) {
            return Messages.of("common.verdict", worst.verdict()) + ": " + worst.text();
        }
        int copies = checks.orElseThrow().plan().copiedDisks().size();
        return copies == 0
                ? Messages.get("migration.batch.ready")
                : Messages.count("migration.batch.readyToCopy", copies);
    }
}
