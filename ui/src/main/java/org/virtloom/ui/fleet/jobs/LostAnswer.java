package org.virtloom.ui.fleet.jobs;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;

/** A change whose answer was lost is never sent again. Once its host is back, the job says what the host shows. */
final class LostAnswer {
    private LostAnswer() {}

    static CompletableFuture<String> clearUp(MachineViewModel machine, JobControl control, Throwable loss) {
        control.note().set(Messages.get("jobs.lost.waiting"));
        control.commands().clear();
        UUID uuid = machine.domain().uuid();
        String name = machine.name();
        String detail = Failures.of(loss).cause().toString();
        return machine.host()
                .whenBack(driver -> control.witness()
                        .look(driver)
                        .thenCombine(new Domains(driver).read(uuid), (done, found) -> {
                            String state = found.map(domain -> Messages.get(
                                            "jobs.lost.state",
                                            name,
                                            domain.state().virshWord()))
                                    .orElseGet(() -> Messages.get("jobs.lost.gone", name));
                            if (done.orElse(false)) {
                                return Messages.get("jobs.lost.done", state);
                            }
                            throw new ExplainedException(
                                    done.isPresent()
                                            ? Text.of("jobs.lost.notDone", state)
                                            : Text.of("jobs.lost.unclear", state),
                                    detail);
                        }))
                .exceptionallyCompose(failure ->
                        failedFuture(Futures.unwrap(failure) instanceof ConnectionException ? loss : failure));
    }
}
