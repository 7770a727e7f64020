package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.connection.operation.migrate.MigrationResult;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.FileCopy;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/** One machine of a plan: where it is to go, what the checks say, and how it went. */
final class BatchRow {
    final MachineViewModel machine;
    /** Empty leaves the machine where it is. */
    final ObjectProperty<Optional<HostViewModel>> destination = new SimpleObjectProperty<>(Optional.empty());

    /** Whether the user has accepted the warnings that are on show. */
    final BooleanProperty accepted = new SimpleBooleanProperty();

    /** Whether it is shut down, moved and started, whatever is chosen for the others. */
    boolean restarts;

    Optional<MigrationChecks> checks = Optional.empty();
    /** Why it could not be checked, or cannot move at all. */
    String obstacle = "";

    Optional<MigrationRun> run = Optional.empty();
    /** Grows whenever the checks under way become outdated. */
    int revision;

    private List<Finding> findings = List.of();
    private Optional<Finding> crowded = Optional.empty();
    private Set<Finding.Identity> shownWarnings = Set.of();
    private long bytesToCopy;
    private boolean replacesOldCopy;

    BatchRow(MachineViewModel machine) {
        this.machine = machine;
    }

    void setChecks(MigrationChecks made) {
        checks = Optional.of(made);
        findings = Finding.worstFirst(
                Stream.concat(made.all().stream(), crowded.stream()).toList());
        bytesToCopy = FileCopy.bytesOf(made.copies());
        replacesOldCopy = !made.replaced().isEmpty();
        Set<Finding.Identity> warnings = findings.stream()
                .filter(finding -> finding.is(Verdict.WARNING))
                .map(Finding::identity)
                .collect(Collectors.toSet());
        boolean hasNew = !shownWarnings.containsAll(warnings);
        shownWarnings = warnings;
        if (hasNew) {
            accepted.set(false);
        }
    }

    /** Present when it would share its host with a machine that it is to be kept apart from. */
    void setCrowded(Optional<Finding> warning) {
        if (!warning.equals(crowded)) {
            crowded = warning;
            checks.ifPresent(this::setChecks);
        }
    }

    boolean hasWarnings() {
        return canMove() && Finding.worst(findings()) == Verdict.WARNING;
    }

    boolean willMove() {
        return canMove() && (!hasWarnings() || accepted.get());
    }

    String copyText() {
        return checks.isEmpty() || bytesToCopy == 0 ? Units.noData() : Units.bytes((double) bytesToCopy);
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

    Optional<Outcome<MigrationResult>> ending() {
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
            String oldCopy = run.get().oldCopyNews().getValue();
            return ending().map(end -> oldCopy.isEmpty()
                            ? end.text().toString()
                            : end.value()
                                    .map(moved -> moved.words() + " " + oldCopy)
                                    .orElse(oldCopy))
                    .orElseGet(() -> run.orElseThrow().job.text().getValue());
        }
        if (findings().isEmpty()) {
            return needsChecks() ? Messages.get("common.checking") : Messages.get("migration.batch.stays");
        }
        Finding worst = findings().get(0);
        if (worst.verdict().compareTo(Verdict.NOTE) > 0) {
            return Messages.of("common.verdict", worst.verdict()) + ": " + worst.text();
        }
        return Text.sentences(
                        Text.named(
                                "migration.batch.ready",
                                checks.orElseThrow().options().mode()),
                        replacesOldCopy ? Text.of("migration.batch.replaces") : Text.NONE)
                .toString();
    }
}
