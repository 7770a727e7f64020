package org.virtloom.ui.machine.console;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.console.Consoles;
import org.virtloom.connection.console.display.ConsoleSession;
import org.virtloom.connection.console.display.Evicted;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.driver.Backoff;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;

/** Keeps a console connected for as long as it is wanted, and connects again when a working one breaks. */
final class SessionKeeper<S extends ConsoleSession> {
    private static final int MOST_RETRIES = 3;
    private static final Duration STEADY = Duration.ofSeconds(10);

    /** Starts a session. {@code ui} runs tasks on the UI thread, but only while that session is the current one. */
    interface Opener<S> {
        S open(Consoles consoles, Executor ui) throws InputException;
    }

    /** {@code device} distinguishes the consoles of one running machine. */
    private record Identity(MachineViewModel machine, int runId, Object device) {}

    private final Executor ui;
    private final Scheduler clock;
    private final Backoff backoff;
    private final Runnable changed;
    private @Nullable Identity wanted;
    private @Nullable Identity evictedFrom;
    private @Nullable Opener<S> opener;
    private @Nullable DomainStatus lastStatus;
    private Optional<S> session = Optional.empty();
    private Optional<Throwable> failure = Optional.empty();
    private boolean open;
    private long attempt;
    private long openedAt;
    private int retriesLeft;

    SessionKeeper(JobsViewModel jobs, Runnable changed) {
        ui = jobs.ui();
        clock = jobs.scheduler();
        backoff = new Backoff(clock, ui, Duration.ofSeconds(1), Duration.ofSeconds(4), this::connect);
        this.changed = changed;
    }

    void want(Target target, Object device, Opener<S> how) {
        Identity identity = new Identity(target.machine(), target.runId(), device);
        DomainStatus status = target.machine().domain().status();
        // A machine that was still starting or migrating may accept the connection now.
        boolean worthAnotherTry =
                failure.filter(cause -> !(cause instanceof Unsupported)).isPresent() && !status.equals(lastStatus);
        lastStatus = status;
        opener = how;
        if (!identity.equals(wanted) || worthAnotherTry) {
            wanted = identity;
            // If another viewer has taken the display, reconnect only when the user asks.
            if (evictedFrom != null
                    && evictedFrom.machine().equals(identity.machine())
                    && evictedFrom.runId() == identity.runId()) {
                backoff.cancel();
                drop();
                failure = Optional.of(new Evicted());
            } else {
                reconnect();
            }
        }
    }

    void release() {
        wanted = null;
        backoff.cancel();
        drop();
    }

    void reconnect() {
        if (failure.filter(Evicted.class::isInstance).isPresent()) {
            evictedFrom = null;
        }
        retriesLeft = 0;
        backoff.cancel();
        openedAt = clock.nanos() - STEADY.toNanos();
        connect();
    }

    /** The session, while it can be used. */
    Optional<S> session() {
        return session.filter(unused -> open);
    }

    Optional<Throwable> failure() {
        return failure;
    }

    /** Why there is nothing to show: the attempt is under way, or has failed. */
    Optional<Blank> blank(String failedTitle) {
        if (open) {
            return Optional.empty();
        }
        if (failure.filter(Evicted.class::isInstance).isPresent()) {
            return Optional.of(Blank.of(
                    Blank.Kind.EMPTY,
                    Messages.get("console.evicted"),
                    Messages.get("console.evictedText"),
                    Command.always("console-reconnect", Messages.get("console.reconnect"), this::reconnect)));
        }
        return Optional.of(failure.map(Failures::of)
                .map(problem -> new Blank(
                        Blank.Kind.FAILED,
                        failedTitle,
                        problem.cause().toString(),
                        problem.detail(),
                        List.of(Command.always("console-retry", Messages.get("hosts.retry"), this::reconnect))))
                .orElse(Blank.of(Blank.Kind.LOADING, Messages.get("console.connecting"), "")));
    }

    private void drop() {
        attempt++;
        session.ifPresent(ConsoleSession::close);
        session = Optional.empty();
        failure = Optional.empty();
        open = false;
    }

    private void connect() {
        drop();
        if (wanted != null) {
            Executor current = whileCurrent();
            Futures.whenDone(
                    Consoles.of(wanted.machine().host().connection()),
                    current,
                    consoles -> begin(consoles, current),
                    this::ended);
        }
        changed.run();
    }

    private void begin(Consoles consoles, Executor current) {
        try {
            S started = requireNonNull(opener).open(consoles, current);
            session = Optional.of(started);
            Futures.afterwards(started.opened(), current, () -> {
                open = true;
                renewRetriesIfSteady();
                openedAt = clock.nanos();
                changed.run();
            });
            Futures.whenDone(started.ended(), current, closed -> {}, this::ended);
        } catch (InputException | Unsupported e) {
            ended(e);
        }
    }

    // A first attempt is not repeated: refused logins can get an account locked.
    private void ended(Throwable cause) {
        if (open) {
            renewRetriesIfSteady();
        }
        drop();
        if ((cause instanceof ConnectionException || cause instanceof LibvirtException) && retriesLeft > 0) {
            retriesLeft--;
            backoff.failed();
        } else {
            failure = Optional.of(cause);
            evictedFrom = cause instanceof Evicted ? wanted : evictedFrom;
        }
        changed.run();
    }

    private void renewRetriesIfSteady() {
        if (clock.since(openedAt).compareTo(STEADY) >= 0) {
            retriesLeft = MOST_RETRIES;
            backoff.cancel();
        }
    }

    private Executor whileCurrent() {
        long number = attempt;
        return task -> ui.execute(() -> {
            if (attempt == number) {
                task.run();
            }
        });
    }
}
