package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.virtloom.connection.Connector;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.job.Outcome;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.TestScheduler;
import org.virtloom.tests.lab.Waits;

/**
 * Where operations are tested without a window: one host and, when asked for, a second, with a clock that runs fast. It
 * needs exclusive use of a daemon, since closing removes all machines and pools.
 */
public final class Testbed implements AutoCloseable {
    private static final Duration STEP = Duration.ofMillis(100);
    private static final String POOL =
            "<pool type='dir'><name>images</name><capacity unit='GiB'>9</capacity><target><path>/images</path></target></pool>";
    // All simulated hosts of a connector share one thread, so the tests share one connector, and with it one clock.
    private static final TestScheduler SCHEDULER = new TestScheduler();
    private static final Connector CONNECTOR = new Connector(SCHEDULER);

    public final TestScheduler scheduler;
    final Connector connector;
    /** The user's home folder, which exists only once an operation has written there. */
    final Path home = Path.of(System.getProperty("java.io.tmpdir"), "virtloom-" + UUID.randomUUID());

    Optional<Duration> patience = Optional.empty();
    private final List<Supplier<LabHost>> daemons;
    private final List<TestHost> hosts = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();
    private String extras = "";
    private volatile Cut cut = Cut.never();

    private Testbed(List<Supplier<LabHost>> daemons) {
        this.daemons = daemons;
        scheduler = daemons.isEmpty() ? SCHEDULER : new TestScheduler();
        connector = daemons.isEmpty() ? CONNECTOR : new Connector(scheduler);
    }

    public static Testbed simulated() {
        return new Testbed(List.of());
    }

    public static Testbed on(List<Supplier<LabHost>> daemons) {
        return new Testbed(daemons);
    }

    public boolean isSimulated() {
        return daemons.isEmpty();
    }

    /** Adds elements to the host file of the simulated hosts that are yet to be opened. */
    public Testbed simulating(String elements) {
        extras = elements;
        return this;
    }

    /** Has operations on the hosts that are yet to be opened give up on a lost host. */
    public Testbed givingUpAfter(Duration limit) {
        patience = Optional.of(limit);
        return this;
    }

    public TestHost first() {
        return host(0);
    }

    public TestHost second() {
        return host(1);
    }

    /** A new file on this computer, which is deleted with the testbed. */
    public Path localFile(byte[] content) {
        try {
            files.add(Files.write(Files.createTempFile("virtloom", ".tmp"), content));
            return files.get(files.size() - 1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs an operation with no warning accepted. */
    public <T> Outcome<T> run(Operation<?, T> operation) {
        return run(operation, Accepted.NONE);
    }

    public <T> Outcome<T> run(Operation<?, T> operation, Accepted accepted) {
        return await(operation.run(accepted).outcome());
    }

    /** Runs an operation that must succeed, and returns its outcome. */
    public <T> Outcome<T> succeed(Operation<?, T> operation) {
        Outcome<T> outcome = run(operation, Accepted.ALL);
        assertThat(outcome.kind()).as("%s %s", outcome.text(), outcome.detail()).isEqualTo(Outcome.Kind.SUCCEEDED);
        return outcome;
    }

    public <P> Checked<P> check(Operation<P, ?> operation) {
        return await(operation.check());
    }

    /** Lets the clock run until the future is done. */
    public <T> T await(CompletableFuture<T> future) {
        awaitThat(future::isDone);
        return future.join();
    }

    public void awaitThat(BooleanSupplier condition) {
        long deadline = System.nanoTime() + Waits.LIMIT.toNanos();
        // A daemon works in real time, and an operation that polls it must not flood it.
        long realPause = isSimulated() ? 50_000 : 5_000_000;
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline)
                    .as("the time past the limit of the wait")
                    .isNegative();
            LockSupport.parkNanos(realPause);
            scheduler.advance(hosts.stream().anyMatch(host -> host.link.isDown()) ? STEP.multipliedBy(20) : STEP);
        }
    }

    /** Cuts the link at the next call of this kind, before or after the host has carried it out. */
    public void cutAt(Class<? extends Call<?>> call, boolean afterIt, Duration outage) {
        setCut(new Cut(call, afterIt ? Cut.Moment.AFTER : Cut.Moment.BEFORE, outage));
    }

    /** The calls that operations have made since the last cut was set. */
    public List<Call<?>> calls() {
        return cut.calls();
    }

    @Override
    public void close() {
        if (Files.exists(home)) {
            Commands.output("rm", "-rf", home.toString());
        }
        hosts.forEach(TestHost::close);
        files.forEach(file -> file.toFile().delete());
    }

    Cut cut() {
        return cut;
    }

    void setCut(Cut next) {
        cut = next;
    }

    List<TestHost> hosts() {
        return hosts;
    }

    private TestHost host(int index) {
        while (hosts.size() <= index) {
            String name = hosts.isEmpty() ? "first" : "second";
            if (isSimulated()) {
                Path file = localFile(
                        ("<node xmlns:sim='urn:virtloom:simulator'><sim:externalSnapshot/>" + POOL + extras + "</node>")
                                .getBytes(UTF_8));
                hosts.add(new TestHost(name, this, "test://" + file, Optional.empty(), "/images"));
            } else {
                LabHost daemon = daemons.get(hosts.size()).get();
                hosts.add(new TestHost(
                        name,
                        this,
                        daemon.uri(),
                        Optional.of(daemon),
                        daemon.folder().resolve("pool-" + UUID.randomUUID()).toString()));
            }
        }
        return hosts.get(index);
    }
}
