package org.virtloom.ui.kit;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import org.virtloom.connection.driver.Failures;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;

/** The findings of an action's checks, and whether the user has accepted the warnings. */
public final class Checklist {
    /** A fix's button, and what the user must agree to first, if anything. */
    public record Offer(Command command, String consequence) {}

    /** A fix that is under way, with such commands as Cancel. */
    public record Fixing(ObservableValue<String> text, ObservableList<Command> commands) {}

    private final ObjectProperty<Optional<Fixing>> fixing = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<Optional<Failure>> fixProblem = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<Optional<List<Finding>>> findings = new SimpleObjectProperty<>(Optional.empty());
    private final BooleanProperty accepted = new SimpleBooleanProperty();
    private Set<Finding.Identity> shownWarnings = Set.of();
    private volatile boolean closed;
    private Optional<Command> checkAgain = Optional.empty();
    private Function<Fix, Optional<Offer>> offers = fix -> Optional.empty();

    /** Empty while the checks run. */
    public ObservableValue<Optional<List<Finding>>> findings() {
        return findings;
    }

    public BooleanProperty accepted() {
        return accepted;
    }

    public ObservableValue<Boolean> needsAccepting() {
        return findings.map(known -> known.map(Finding::worst).equals(Optional.of(Verdict.WARNING)));
    }

    /** Lets the user ask again once they have removed a blocker's cause elsewhere. */
    public void checkAgainWith(Runnable check) {
        checkAgain = Optional.of(Command.always("check-again", Messages.get("common.checkAgain"), check));
    }

    public Optional<Command> checkAgain() {
        return checkAgain;
    }

    public void offerWith(Function<Fix, Optional<Offer>> source) {
        offers = source;
    }

    public Optional<Offer> offerFor(Finding finding) {
        return finding.fix().flatMap(offers);
    }

    public ObservableValue<Optional<Fixing>> fixing() {
        return fixing;
    }

    /** Why the last fix did not work. */
    public ObservableValue<Optional<Failure>> fixProblem() {
        return fixProblem;
    }

    /** The old findings are no longer valid, so the action is blocked until the next check. */
    public void startFixing(Fixing underWay) {
        fixProblem.set(Optional.empty());
        fixing.set(Optional.of(underWay));
        startChecking();
    }

    public void endFixing(Optional<Failure> problem) {
        fixProblem.set(problem);
        fixing.set(Optional.empty());
    }

    public void startChecking() {
        findings.set(Optional.empty());
    }

    /** The user's acceptance applies only to the warnings that were shown at that time. */
    public void show(List<Finding> found) {
        Set<Finding.Identity> warnings = found.stream()
                .filter(finding -> finding.is(Verdict.WARNING))
                .map(Finding::identity)
                .collect(Collectors.toSet());
        if (!shownWarnings.containsAll(warnings)) {
            accepted.set(false);
        }
        shownWarnings = warnings;
        findings.set(Optional.of(found).filter(unused -> fixing.get().isEmpty()));
    }

    public void showFailure(Throwable failure) {
        show(List.of(Finding.of(
                "checks-failed",
                Verdict.BLOCKER,
                Text.of("common.checksFailed", Failures.of(failure).cause()))));
    }

    /** The warnings on show, if the user has accepted them. */
    public Accepted acceptedWarnings() {
        return accepted.get() ? Accepted.shown(findings.get().orElse(List.of())) : Accepted.NONE;
    }

    public boolean allows() {
        return findings.get()
                .map(Finding::worst)
                .filter(worst -> worst != Verdict.BLOCKER && (worst != Verdict.WARNING || accepted.get()))
                .isPresent();
    }

    /** Sets whether the form is closed, so that running checks can stop. */
    public void setClosed(boolean gone) {
        closed = gone;
    }

    /** May be called from any thread. */
    public boolean isClosed() {
        return closed;
    }
}
