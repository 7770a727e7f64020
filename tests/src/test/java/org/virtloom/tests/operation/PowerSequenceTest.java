package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.operation.power.PowerSequence;
import org.virtloom.connection.operation.power.ShutDownInTime;
import org.virtloom.connection.operation.power.StartUntilReady;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

@Tag("fleet")
class PowerSequenceTest {
    private static final Duration AMPLE = Duration.ofDays(1);

    private final Testbed bed = Testbed.simulated();
    private final TestHost host = bed.first();
    private final Worker thread = new Worker("sequence");

    @AfterEach
    void cleanUp() {
        thread.close();
        bed.close();
    }

    @Test
    void eachMachineIsOffBeforeTheNextIsAsked() {
        List<Boolean> firstWasOff = new CopyOnWriteArrayList<>();
        PowerSequence.Turn second =
                new PowerSequence.Turn("db", shutDown(host.start("db")).operation(), () -> {
                    firstWasOff.add(!runs("web"));
                    return Text.NONE;
                });

        Outcome<Done> outcome =
                run(false, sequence -> {}, shutDown(host.start("web")), shutDown(host.define("idle")), second);

        assertThat(outcome.kind()).isEqualTo(Outcome.Kind.SUCCEEDED);
        assertThat(firstWasOff).containsExactly(true);
        assertThat(runs("db")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailureEndsItUnlessItIsToGoOn(boolean goOn) {
        Domain paused = host.start("paused");
        bed.succeed(new ChangePower(host.host(), paused, LifecycleAction.PAUSE));

        Outcome<Done> outcome = run(goOn, sequence -> {}, shutDown(paused), shutDown(host.start("db")));

        assertThat(outcome.kind()).isEqualTo(goOn ? Outcome.Kind.PARTLY_DONE : Outcome.Kind.FAILED);
        assertThat(outcome.text().contains("order.notReached")).isEqualTo(!goOn);
        assertThat(runs("db")).isEqualTo(!goOn);
        assertThat(runs("paused")).isTrue();
    }

    @Test
    void stoppingLetsTheCurrentMachineFinish() {
        Outcome<Done> outcome =
                run(true, PowerSequence::stopAfterCurrent, shutDown(host.start("web")), shutDown(host.start("db")));

        assertThat(outcome.text()).hasToString("1 of 2 done. Not reached: db.");
        assertThat(List.of(runs("web"), runs("db"))).containsExactly(false, true);
    }

    @Test
    void aMachineThatItsCallerRulesOutIsNotTouched() {
        Operation<?, ?> operation = shutDown(host.start("web")).operation();

        Outcome<Done> outcome =
                run(false, sequence -> {}, new PowerSequence.Turn("web", operation, () -> Text.verbatim("Busy.")));

        assertThat(outcome.text()).hasToString("0 of 1 done. Not done: web. Busy.");
        assertThat(runs("web")).isTrue();
    }

    @Test
    void aStartWaitsOutItsDelayAndFailsIfTheMachineStopsMeanwhile() {
        Domain web = host.define("web");
        Job<Done> job = new StartUntilReady(host.host(), web, Optional.of(AMPLE), AMPLE).run(Accepted.NONE);
        bed.awaitThat(() -> job.note().is("order.waitingForDelay"));
        host.ask(new DomainDestroy(Refs.to(host.machine("web"))));

        assertThat(bed.await(job.outcome()).text().is("order.stopped")).isTrue();
    }

    private PowerSequence.Turn shutDown(Domain machine) {
        return new PowerSequence.Turn(
                machine.name(), new ShutDownInTime(host.host(), machine, AMPLE, true), () -> Text.NONE);
    }

    private Outcome<Done> run(boolean goOn, Consumer<PowerSequence> atOnce, PowerSequence.Turn... turns) {
        PowerSequence sequence = new PowerSequence(Text.verbatim("All"), List.of(turns), goOn, thread, job -> {});
        thread.execute(() -> {
            sequence.start(List.of());
            atOnce.accept(sequence);
        });
        return bed.await(sequence.job().outcome());
    }

    private boolean runs(String name) {
        return host.machine(name).state().isActive();
    }
}
