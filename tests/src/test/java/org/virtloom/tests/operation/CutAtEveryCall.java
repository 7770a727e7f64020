package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.TemporaryPools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.probe.OutcomeProbes;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.TextDiff;
import org.virtloom.model.xml.XmlParser;

/**
 * Runs one scenario with the link cut before and after each of its calls, and compares each outcome with the state of
 * the hosts.
 */
record CutAtEveryCall(Scenario scenario, Supplier<Testbed> testbeds) {
    private static final Duration LATE = Duration.ofSeconds(20);

    private record Run(Cut cut, Text title, Outcome<?> outcome, HostContents before, HostContents after) {}

    /** One way of cutting. */
    record Way(Cut.Moment moment, Duration outage) {}

    static final List<Way> WAYS = Stream.of(Cut.Moment.values())
            .flatMap(moment -> Stream.of(new Way(moment, Duration.ZERO), new Way(moment, LATE)))
            .toList();

    void run(List<Way> ways) {
        Run clean = run(
                Cut.never(),
                run -> assertThat(run.outcome.kind())
                        .as("without a cut: %s %s", run.outcome.text(), run.outcome.detail())
                        .isEqualTo(Outcome.Kind.SUCCEEDED));
        assertThat(clean.cut.calls()).anyMatch(scenario.firstCut());
        int first = (int) clean.cut.calls().stream()
                .takeWhile(scenario.firstCut().negate())
                .count();
        for (int index = first; index < clean.cut.calls().size(); index++) {
            for (Way way : ways) {
                run(new Cut(index, way.moment, way.outage), run -> judge(run, clean));
            }
        }
    }

    private Run run(Cut cut, Consumer<Run> judge) {
        try (Testbed bed = testbeds.get()) {
            Operation<?, ?> operation = scenario.setUp().apply(bed);
            HostContents before = HostContents.of(bed);
            bed.setCut(cut);
            Job<?> job = operation.run(Accepted.ALL);
            try {
                Outcome<?> outcome = bed.await(job.outcome());
                bed.setCut(Cut.never());
                bed.awaitThat(() -> bed.hosts().stream().noneMatch(CutAtEveryCall::hasTemporaryPool));
                Run run = new Run(cut, job.description().title(), outcome, before, HostContents.of(bed));
                judge.accept(run);
                bed.hosts().forEach(CutAtEveryCall::assertNoMachineWritesToABackingFile);
                scenario.alsoCheck().accept(bed, outcome);
                return run;
            } catch (AssertionError failure) {
                throw new AssertionError(
                        cut + ", "
                                + Optional.ofNullable(job.outcome().getNow(null))
                                        .map(outcome -> outcome.kind() + " " + outcome.text())
                                        .orElse("still running: " + job.note())
                                + ": " + failure.getMessage(),
                        failure);
            }
        }
    }

    private void judge(Run run, Run clean) {
        assertTrueOutcome(run, clean);
        assertNothingSentTwice(run, clean);
        assertThat(run.after.things().keySet())
                .as("what is there both before and after the operation")
                .containsAll(run.before.things().keySet().stream()
                        .filter(clean.after.things()::containsKey)
                        .filter(thing -> !thing.aspect().startsWith("running"))
                        .toList());
        List<Class<?>> lost = Stream.concat(run.cut.struck().stream(), run.cut.caughtBeside().stream())
                .<Class<?>>map(Object::getClass)
                .toList();
        boolean changeWasDropped = Stream.concat(
                        run.cut.struck().filter(call -> run.cut.moment == Cut.Moment.BEFORE).stream(),
                        run.cut.caughtBeside().stream())
                .anyMatch(OutcomeProbes.ALL::changes);
        if (lost.stream().noneMatch(scenario.mayEndUnknown()::contains)) {
            assertThat(run.outcome.kind()).isNotEqualTo(Outcome.Kind.UNKNOWN);
            if (!changeWasDropped && lost.stream().noneMatch(scenario.mayFailAfter()::contains)) {
                assertThat(run.outcome.kind())
                        .as("the host did all that it was asked, so the operation goes on")
                        .isEqualTo(Outcome.Kind.SUCCEEDED);
            }
        }
    }

    private static void assertTrueOutcome(Run run, Run clean) {
        switch (run.outcome.kind()) {
            case SUCCEEDED -> assertSame("after a run without a cut", run.after, clean.after);
            case BLOCKED, FAILED, CANCELLED -> assertSame("before the operation", run.after, run.before);
            case PARTLY_DONE, UNKNOWN -> {
                String text = HostContents.steady(run.outcome.text().toString());
                String title = HostContents.steady(run.title.toString());
                List<HostContents.Thing> changed = run.after.differences(run.before);
                assertThat(changed)
                        .as("what has changed, and is not named")
                        .allMatch(thing -> text.contains(thing.name())
                                || (title.contains(thing.name())
                                        && (run.before.things().containsKey(thing)
                                                || run.outcome.is(Outcome.Kind.UNKNOWN))));
                assertThat(changed.isEmpty() && run.outcome.is(Outcome.Kind.PARTLY_DONE))
                        .as("partly done, with nothing changed")
                        .isFalse();
            }
        }
    }

    private static void assertSame(String when, HostContents now, HostContents expected) {
        for (HostContents.Thing thing : now.differences(expected)) {
            throw new AssertionError("%s is not as %s:%n%s"
                    .formatted(
                            thing,
                            when,
                            TextDiff.unified(
                                    expected.things().getOrDefault(thing, "(absent)"),
                                    now.things().getOrDefault(thing, "(absent)"))));
        }
    }

    private void assertNothingSentTwice(Run run, Run clean) {
        int neverArrived = scenario.repeatsAfterLooking() && run.cut.moment == Cut.Moment.BEFORE ? 1 : 0;
        run.cut
                .struck()
                .filter(call -> OutcomeProbes.ALL.changes(call) && !TemporaryPools.isTemporary(call))
                .ifPresent(struck -> assertThat(timesSent(struck, run.cut.struckHost(), run) - neverArrived)
                        .as("how often it was sent")
                        .isLessThanOrEqualTo(Math.max(1, timesSent(struck, run.cut.struckHost(), clean))));
    }

    private static long timesSent(Call<?> call, String host, Run run) {
        UnaryOperator<String> steady = text -> HostContents.steady(text).replaceAll("id=-?\\d+", "");
        return run.cut.callsTo(host).stream()
                .filter(sent -> steady.apply(sent.toString()).equals(steady.apply(call.toString())))
                .count();
    }

    private static boolean hasTemporaryPool(TestHost host) {
        return host.ask(new ListPools(0)).stream().anyMatch(pool -> Pool.isTemporary(pool.name()));
    }

    private static void assertNoMachineWritesToABackingFile(TestHost host) {
        Set<String> written = new HashSet<>();
        for (Domain domain : new Domains(host.driver).list().join()) {
            BackingChain.allOf(XmlParser.parseTrusted(host.ask(new DomainGetXml(Refs.to(domain), 0))))
                    .forEach(chain -> written.add(chain.active().source()));
        }
        for (String image : written) {
            Futures.orElse(
                            host.driver
                                    .call(new VolumeLookupByPath(image))
                                    .thenCompose(ref -> new Volumes(host.driver).describe(ref.pool(), ref.name()))
                                    .thenApply(Volume::backing),
                            refusal -> true,
                            "")
                    .thenAccept(backing -> assertThat(written)
                            .as("the disks of machines, beside the overlay " + image)
                            .doesNotContain(backing))
                    .join();
        }
    }
}
