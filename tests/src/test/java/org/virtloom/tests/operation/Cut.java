package org.virtloom.tests.operation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.SubscribeToDomains;
import org.virtloom.connection.wire.Call;

/** Counts the calls of an operation on all its connections, and says at which one the link breaks. */
final class Cut {
    /** Whether the host receives the call. */
    enum Moment {
        BEFORE,
        AFTER
    }

    private static final ListPools SWEEP = new ListPools(1 << 1 | 1 << 3 | 1 << 6);

    final Moment moment;
    final Duration outage;
    private final BiPredicate<Integer, Call<?>> place;
    private final List<Call<?>> calls = new ArrayList<>();
    private final List<String> hosts = new ArrayList<>();
    private final List<Call<?>> unanswered = new ArrayList<>();
    private Optional<Call<?>> struck = Optional.empty();
    private int struckAt = -1;

    Cut(int index, Moment moment, Duration outage) {
        this((at, call) -> at == index, moment, outage);
    }

    Cut(Class<?> kind, Moment moment, Duration outage) {
        this((at, call) -> kind.isInstance(call), moment, outage);
    }

    private Cut(BiPredicate<Integer, Call<?>> place, Moment moment, Duration outage) {
        this.place = place;
        this.moment = moment;
        this.outage = outage;
    }

    static Cut never() {
        return new Cut(-1, Moment.BEFORE, Duration.ZERO);
    }

    /** Records a call, and returns whether to cut at it. The calls that every new connection makes are not counted. */
    synchronized boolean strikes(String host, Call<?> call) {
        if (call instanceof SubscribeToDomains || call.equals(SWEEP)) {
            return false;
        }
        boolean strikes = struck.isEmpty() && place.test(calls.size(), call);
        if (strikes) {
            struck = Optional.of(call);
            struckAt = calls.size();
        }
        calls.add(call);
        hosts.add(host);
        return strikes;
    }

    synchronized void noteUnanswered(List<Call<?>> waiting) {
        unanswered.addAll(waiting);
    }

    /**
     * The other calls that were pending when the link broke, which the host may or may not have received. The inventory
     * reads in parallel with the operation, so a cut at one of its reads can hit any call of the operation.
     */
    synchronized List<Call<?>> caughtBeside() {
        List<Call<?>> others = new ArrayList<>(unanswered);
        struck.ifPresent(others::remove);
        return others;
    }

    synchronized List<Call<?>> calls() {
        return List.copyOf(calls);
    }

    synchronized List<Call<?>> callsTo(String host) {
        return IntStream.range(0, calls.size())
                .filter(index -> hosts.get(index).equals(host))
                .<Call<?>>mapToObj(calls::get)
                .toList();
    }

    synchronized String struckHost() {
        return hosts.get(struckAt);
    }

    /** Empty when the operation made fewer calls this time. */
    synchronized Optional<Call<?>> struck() {
        return struck;
    }

    @Override
    public synchronized String toString() {
        return "cut %s call %d (%s), host away for %d s"
                .formatted(
                        moment,
                        struckAt,
                        struck.map(call -> call.getClass().getSimpleName()).orElse("none"),
                        outage.toSeconds());
    }
}
