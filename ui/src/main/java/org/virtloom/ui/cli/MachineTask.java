package org.virtloom.ui.cli;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.operation.Operation;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/**
 * What a command does to one machine.
 *
 * @param checks the operation's checks; they run only when the command prints its plan
 * @param planWords a plan as lines for the user
 */
record MachineTask<P>(
        Subject subject,
        Operation<P, ?> operation,
        Supplier<CompletableFuture<Checked<P>>> checks,
        Function<P, List<Text>> planWords) {
    /** The machine. It has no UUID if it does not exist yet. */
    record Subject(String name, Optional<UUID> uuid) {
        static Subject of(Domain machine) {
            return new Subject(machine.name(), Optional.of(machine.uuid()));
        }
    }

    static <P> MachineTask<P> of(Domain machine, Operation<P, ?> operation, Function<P, List<Text>> planWords) {
        return new MachineTask<>(Subject.of(machine), operation, operation::check, planWords);
    }

    /** Blocks. The result has no outcome if the operation may run. */
    TaskResult check(Accepted accepted) {
        try {
            Checked<P> checked = checks.get().join();
            return new TaskResult(
                    subject,
                    operation.description(),
                    checked.plan().map(planWords).orElse(List.of()),
                    checked.findings(),
                    checked.obstacle(accepted).map(reason -> Outcome.blocked(reason, checked.findings())));
        } catch (CompletionException unread) {
            return unchecked().endedIn(Outcome.of(Outcome.Kind.FAILED, Failures.of(unread)), operation.description());
        }
    }

    TaskResult unchecked() {
        return new TaskResult(subject, operation.description(), List.of(), List.of(), Optional.empty());
    }
}
