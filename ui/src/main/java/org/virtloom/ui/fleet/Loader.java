package org.virtloom.ui.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.virtloom.connection.driver.AbsentDaemon;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;

/**
 * A value that a page reads from a host: loading, loaded, unsupported or failed. It is read only while it is visible,
 * with one read at a time for each subject. When the subject changes, the old query stops and its answer is dropped.
 *
 * @param <S> what the value is about, such as a machine or a host
 */
public final class Loader<S, T> {
    private final Function<S, HostViewModel> hostOf;
    private final Function<S, HostQuery<T>> queryOf;
    private final Executor ui;
    private final AtomicInteger generation = new AtomicInteger();
    private final Signal changed = new Signal();
    // A call cannot be cancelled. So a subject that hangs must not be queried twice, and must not block the next
    // subject.
    private final Map<S, Long> unanswered = new HashMap<>();
    private Optional<S> subject = Optional.empty();
    private Optional<T> value = Optional.empty();
    private Optional<Throwable> failure = Optional.empty();
    private int mostUnanswered = Integer.MAX_VALUE;
    private boolean inView;
    private boolean stale;

    /** Both functions are called on the UI thread, for each read. */
    public Loader(Executor ui, Function<S, HostViewModel> hostOf, Function<S, HostQuery<T>> queryOf) {
        this.ui = ui;
        this.hostOf = hostOf;
        this.queryOf = queryOf;
    }

    /** Limits the number of pending reads on one host, for reads that can hang for ever. */
    public Loader<S, T> limitedTo(int unansweredOnAHost) {
        mostUnanswered = unansweredOnAHost;
        return this;
    }

    public Optional<S> subject() {
        return subject;
    }

    /** Empty until the first answer, and after a failure. It stays while it is read again. */
    public Optional<T> value() {
        return value;
    }

    public Optional<Failure> failure() {
        return failure.map(Failures::of);
    }

    public boolean isUnsupported() {
        return failure.filter(cause -> cause instanceof LibvirtException refused && refused.isUnsupported())
                .isPresent();
    }

    /** Whether it failed because the host could not be reached. */
    public boolean isUnreachable() {
        return failure.filter(ConnectionException.class::isInstance).isPresent();
    }

    public boolean isInView() {
        return inView;
    }

    /** Whether the host has yet to answer about the present subject. */
    public boolean isReading() {
        return subject.filter(unanswered::containsKey).isPresent();
    }

    /** Whether the current read has been pending for this long. */
    public boolean hasWaited(Duration time) {
        return subject.filter(unanswered::containsKey)
                .filter(asked -> hostOf.apply(asked)
                                .scheduler()
                                .since(requireNonNull(unanswered.get(asked)))
                                .compareTo(time)
                        >= 0)
                .isPresent();
    }

    /** Fires after each answer or failure, and when the subject changes. */
    public Signal changed() {
        return changed;
    }

    /** Changing the subject clears the value, so that it is never shown for the wrong subject. */
    public void setSubject(Optional<S> wanted) {
        if (!wanted.equals(subject)) {
            refresh(wanted, inView);
        }
    }

    /** The value is read again when it becomes visible. */
    public void setInView(boolean shown) {
        if (shown != inView) {
            refresh(subject, shown);
        }
    }

    /** Sets the subject and whether it is in view, and then reads again, all with one read. */
    public void refresh(Optional<S> wanted, boolean shown) {
        boolean other = !wanted.equals(subject);
        if (other || shown != inView) {
            generation.incrementAndGet();
        }
        subject = wanted;
        inView = shown;
        if (other) {
            value = Optional.empty();
            failure = Optional.empty();
        }
        reload();
        if (other || wanted.isEmpty()) {
            changed.fire();
        }
    }

    /** Reads again: now, after the read that is under way, or once it is in view. */
    public void reload() {
        stale = true;
        proceed();
    }

    /** The placeholder until there is a value. */
    public Optional<Blank> blank(Content what, Command retry) {
        if (failure.isEmpty()) {
            return value.isPresent()
                    ? Optional.empty()
                    : Optional.of(Blank.of(Blank.Kind.LOADING, Messages.of("resources.reading", what), ""));
        }
        Failure problem = Failures.of(failure.get());
        if (failure.get() instanceof LibvirtException refused && refused.isUnsupported()) {
            boolean canBeStarted = AbsentDaemon.namedIn(refused).isPresent();
            return Optional.of(new Blank(
                    Blank.Kind.OFFLINE,
                    Messages.of("resources.unsupported", what),
                    canBeStarted ? problem.cause().toString() : Messages.get("resources.unsupportedText"),
                    problem.detail(),
                    canBeStarted ? List.of(retry) : List.of()));
        }
        return Optional.of(new Blank(
                Blank.Kind.FAILED,
                Messages.of("resources.failed", what),
                problem.cause().toString(),
                problem.detail(),
                List.of(retry)));
    }

    private void proceed() {
        subject.filter(wanted -> inView && stale && hasRoomFor(wanted)).ifPresent(this::ask);
    }

    private boolean hasRoomFor(S wanted) {
        return !unanswered.containsKey(wanted)
                && unanswered.keySet().stream()
                                .map(hostOf)
                                .filter(hostOf.apply(wanted)::equals)
                                .count()
                        < mostUnanswered;
    }

    private void ask(S asked) {
        int when = generation.get();
        stale = false;
        unanswered.put(asked, hostOf.apply(asked).scheduler().nanos());
        Futures.whenDone(
                hostOf.apply(asked).connection().preview(queryOf.apply(asked), () -> when == generation.get()),
                ui,
                answer -> take(asked, when, Optional.of(answer), Optional.empty()),
                cause -> take(asked, when, Optional.empty(), Optional.of(cause)));
    }

    private void take(S asked, int when, Optional<T> answer, Optional<Throwable> cause) {
        unanswered.remove(asked);
        if (when == generation.get()) {
            value = answer;
            failure = cause;
            changed.fire();
        }
        proceed();
    }
}
