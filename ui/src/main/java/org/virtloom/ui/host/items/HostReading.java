package org.virtloom.ui.host.items;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.virtloom.connection.driver.AbsentDaemon;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostBlanks;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Signal;

/** Something read from a host, and read again when it may have changed. One read is under way at a time. */
public final class HostReading<T> {
    private final HostScope scope;
    private final Function<Driver, CompletableFuture<T>> read;
    private final Signal changed = new Signal();
    private Optional<T> value = Optional.empty();
    private Optional<Throwable> failure = Optional.empty();
    private Object subject = "";
    private int generation;
    private boolean underWay;
    private boolean due;

    /** {@code read} is called on the UI thread. */
    private HostReading(HostScope scope, Function<Driver, CompletableFuture<T>> read) {
        this.scope = scope;
        this.read = read;
    }

    /** Reads whenever the scope is stale. */
    public static <T> HostReading<T> following(HostScope scope, Function<Driver, CompletableFuture<T>> read) {
        HostReading<T> reading = new HostReading<>(scope, read);
        scope.stale().listen(reading::reload);
        reading.reload();
        return reading;
    }

    /** Reads only when told to. */
    public static <T> HostReading<T> onDemand(HostScope scope, Function<Driver, CompletableFuture<T>> read) {
        return new HostReading<>(scope, read);
    }

    public Optional<T> value() {
        return value;
    }

    public Signal changed() {
        return changed;
    }

    /** Forgets the value if it is about something else now, so that nothing shows under the wrong name. */
    public void setSubject(Object wanted) {
        if (!wanted.equals(subject)) {
            subject = wanted;
            forget();
        }
    }

    public void reload() {
        if (!scope.host().is(ConnectionState.CONNECTED)) {
            forget();
        }
        due = underWay;
        if (underWay || !scope.isLive()) {
            return;
        }
        underWay = true;
        int asked = generation;
        Futures.whenDone(
                scope.host().withDriver(read),
                scope.ui(),
                answer -> settle(asked, Optional.of(answer), Optional.empty()),
                cause -> settle(asked, Optional.empty(), Optional.of(cause)));
    }

    /** Reads again with the host's polls, but no more often than this. A failure waits for the user. */
    public void repeat(Duration pause) {
        AtomicLong next = new AtomicLong(System.nanoTime());
        scope.sampled().listen(() -> {
            if (System.nanoTime() - next.get() >= 0) {
                next.set(System.nanoTime() + pause.toNanos());
                reloadIfRead();
            }
        });
    }

    public void reloadIfRead() {
        value.ifPresent(unused -> reload());
    }

    /** What stands in until there is a value. {@code what} is a plural, such as "storage pools". */
    public Optional<Blank> blank(String what) {
        return HostBlanks.of(scope.host())
                .or(() -> failure.map(cause -> failed(what, cause)))
                .or(() -> value.isPresent()
                        ? Optional.empty()
                        : Optional.of(Blank.of(Blank.Kind.LOADING, Messages.get("resources.reading", what), "")));
    }

    private Blank failed(String what, Throwable cause) {
        Failure problem = Failures.of(cause);
        if (cause instanceof LibvirtException refused && refused.isUnsupported()) {
            boolean canBeStarted = AbsentDaemon.namedIn(refused).isPresent();
            return new Blank(
                    Blank.Kind.OFFLINE,
                    Messages.get("resources.unsupported", what),
                    canBeStarted ? problem.cause().toString() : Messages.get("resources.unsupportedText"),
                    problem.detail(),
                    canBeStarted ? List.of(scope.reload()) : List.of());
        }
        return new Blank(
                Blank.Kind.FAILED,
                Messages.get("resources.failed", what),
                problem.cause().toString(),
                problem.detail(),
                List.of(scope.reload()));
    }

    private void forget() {
        generation++;
        underWay = false;
        value = Optional.empty();
        failure = Optional.empty();
        changed.fire();
    }

    private void settle(int asked, Optional<T> answer, Optional<Throwable> cause) {
        if (asked == generation) {
            underWay = false;
            value = answer;
            failure = cause;
            changed.fire();
            if (due) {
                reload();
            }
        }
    }
}
