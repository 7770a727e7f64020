package org.virtloom.tests.lab;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.calls.SubscribeToDomains;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.edit.EditMachine;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditOutcome;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Runs an operation in real time on the host of an open driver, for tests that have a driver and no window. */
public final class Operations {
    private Operations() {}

    /** With all warnings accepted. */
    public static <T> Outcome<T> run(Driver driver, Function<Host, Operation<?, T>> operation) {
        return run(driver, operation, job -> {});
    }

    public static <T> Outcome<T> run(
            Driver driver, Function<Host, Operation<?, T>> operation, Consumer<Job<T>> meanwhile) {
        try (UnattendedHost host = new UnattendedHost(
                "host",
                new Lender(driver),
                Drivers.endpoint("test:///default", false, Drivers.environment(Path.of("/nonexistent"), Map.of())),
                Optional.of(Duration.ZERO))) {
            Job<T> job = operation.apply(host.connected().join()).run(Accepted.ALL);
            meanwhile.accept(job);
            return job.outcome().join();
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }

    public static <T> Outcome<T> succeed(Driver driver, Function<Host, Operation<?, T>> operation) {
        Outcome<T> outcome = run(driver, operation);
        assertThat(outcome.kind()).as("%s %s", outcome.text(), outcome.detail()).isEqualTo(Outcome.Kind.SUCCEEDED);
        return outcome;
    }

    /** The text and details of an outcome that must have changed nothing. */
    public static String refusal(Outcome<?> outcome) {
        assertThat(outcome.kind()).as("%s", outcome.text()).isIn(Outcome.Kind.BLOCKED, Outcome.Kind.FAILED);
        return outcome.text() + "\n" + outcome.detail();
    }

    public static EditOutcome edit(Driver driver, Domain machine, Documents seen, EditPlan.Recipe recipe) {
        return succeed(driver, host -> new EditMachine(host, machine, Text.NONE, seen, recipe))
                .value()
                .orElseThrow();
    }

    /** Hands out the one driver, and keeps it open. */
    private record Lender(Driver real) implements DriverSource, ForwardingDriver {
        @Override
        public CompletableFuture<Driver> open(Endpoint endpoint) {
            return completedFuture(this);
        }

        @Override
        public Opener beside(CompletableFuture<Driver> first, Endpoint endpoint) {
            return () -> first;
        }

        @Override
        public Scheduler scheduler() {
            return Scheduler.SYSTEM;
        }

        // A second subscription would bring each event twice.
        @Override
        @SuppressWarnings("unchecked")
        public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
            return call instanceof SubscribeToDomains
                    ? completedFuture((R) Integer.valueOf(0))
                    : real.call(call, priority);
        }

        @Override
        public void close() {}
    }
}
