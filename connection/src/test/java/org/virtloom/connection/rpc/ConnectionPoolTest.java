package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainGetInfo;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.GetHostName;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.text.Text;

@Tag("wire")
class ConnectionPoolTest {
    private final List<Runnable> soon = new ArrayList<>();
    private final List<HeldCalls> connections = new ArrayList<>(List.of(new HeldCalls()));
    private Optional<RuntimeException> refusal = Optional.empty();
    private int attempts;
    private long nanos;
    private final ConnectionPool pool = new ConnectionPool(
            connections.get(0), Optional.of(this::open), new ConnectionPool.Time(() -> nanos, soon::add));

    @Test
    void slowCallsNeverFillTheDaemonsFiveSlots() {
        IntStream.range(0, 6).forEach(guest -> pool.call(new DomainReset(guest(guest))));
        pool.call(new GetHostName());
        assertThat(sent(0)).hasSize(4).endsWith(new GetHostName());
        connections.get(0).answer(new DomainReset(guest(1)), Done.DONE);
        assertThat(sent(0)).hasSize(4).endsWith(new DomainReset(guest(3)));
        assertThat(connections).hasSize(1);
    }

    @Test
    void callsForOneGuestDoNotHoldUpThoseForAnother() {
        IntStream.range(0, 5).forEach(call -> pool.call(new DomainReset(guest(call / 4))));
        assertThat(sent(0))
                .containsExactly(new DomainReset(guest(0)), new DomainReset(guest(0)), new DomainReset(guest(1)));
    }

    @Test
    void withTenStuckCallsAnActionAndTenForceOffsLeaveAtOnce() {
        for (int guest = 0; guest < 10; guest++) {
            pool.call(new GetAllDomainStats(List.of(), guest, 0));
            pass(Duration.ofSeconds(1));
        }
        pool.call(new DomainSuspend(guest(10)));
        assertThat(allSent()).hasSize(11).contains(new DomainSuspend(guest(10)));
        IntStream.range(0, 10).forEach(guest -> pool.call(new DomainDestroy(guest(guest))));
        assertThat(allSent()).hasSize(21);
        assertThat(connections).allMatch(connection -> connection.unanswered().size() < Slots.COUNT);
    }

    @Test
    void aLongQueueThatKeepsMovingOpensNoConnection() {
        IntStream.range(0, 100).forEach(guest -> pool.call(new DomainGetXml(guest(guest), 0), Priority.BACKGROUND));
        for (int guest = 0; guest < 100; guest++) {
            pass(Duration.ofMillis(90));
            connections.get(0).answer(new DomainGetXml(guest(guest), 0), "");
        }
        assertThat(connections).hasSize(1);
    }

    @Test
    void callsForAHungGuestStayHereUntilItAnswersOrTimeIsUp() {
        pool.setHungGuests(Set.of(guest(0).uuid(), guest(1).uuid()));
        assertThat(pool.call(new DomainGetInfo(guest(0)))).isCompletedExceptionally();
        CompletableFuture<Done> givenUp = pool.call(new DomainSuspend(guest(0)));
        pool.call(new DomainSuspend(guest(1)));
        assertThat(allSent()).isEmpty();
        pool.setHungGuests(Set.of(guest(0).uuid()));
        pass(Duration.ofSeconds(31));
        assertThatThrownBy(givenUp::join).hasMessageContaining("not responding");
        assertThat(allSent()).containsExactly(new DomainSuspend(guest(1)));
    }

    @Test
    void aGuestThatFinishesALongCallCanBeReadAtOnce() {
        CompletableFuture<String> next =
                pool.call(new DomainReset(guest(0))).thenCompose(done -> pool.call(new DomainGetXml(guest(0), 0)));
        pool.setHungGuests(Set.of(guest(0).uuid()));
        connections.get(0).answer(new DomainReset(guest(0)), Done.DONE);
        assertThat(next).isNotDone();
        assertThat(sent(0)).containsExactly(new DomainGetXml(guest(0), 0));
    }

    @Test
    void aLoginThatNeedsTheUserIsTriedOnceAndForceOffStillLeaves() {
        refusal = Optional.of(ConnectionException.needingUser(Text.verbatim("Who are you?"), ""));
        IntStream.range(0, 3).forEach(guest -> pool.call(new DomainReset(guest(guest))));
        pass(Duration.ofMinutes(1));
        pass(Duration.ofMinutes(1));
        IntStream.range(0, 2).forEach(guest -> pool.call(new DomainDestroy(guest(guest))));
        assertThat(attempts).isOne();
        assertThat(sent(0)).hasSize(5);
    }

    @Test
    void aConnectionThatIsNoLongerNeededIsClosed() {
        IntStream.range(0, 3).forEach(guest -> pool.call(new DomainReset(guest(guest))));
        pass(Duration.ofSeconds(1));
        pass(Duration.ofMinutes(2));
        assertThat(connections.get(1).closed()).isNotDone();
        IntStream.range(0, 3).forEach(guest -> connections.get(0).answer(new DomainReset(guest(guest)), Done.DONE));
        pass(Duration.ofSeconds(1));
        assertThat(connections.get(1).closed()).isDone();
        assertThat(pool.closed()).isNotDone();
    }

    @Test
    void closingFailsTheCallsThatWaitAndEndsEveryConnection() {
        IntStream.range(0, 3).forEach(guest -> pool.call(new DomainReset(guest(guest))));
        pass(Duration.ofSeconds(1));
        pool.setHungGuests(Set.of(guest(0).uuid()));
        CompletableFuture<Done> waiting = pool.call(new DomainSuspend(guest(0)));
        pool.close();
        assertThat(waiting).isCompletedExceptionally();
        assertThat(connections)
                .hasSize(2)
                .allMatch(connection -> connection.closed().isDone());
    }

    private CompletableFuture<Driver> open() {
        attempts++;
        if (refusal.isPresent()) {
            return failedFuture(refusal.get());
        }
        connections.add(new HeldCalls());
        return completedFuture(connections.get(connections.size() - 1));
    }

    private void pass(Duration time) {
        nanos += time.toNanos();
        List<Runnable> due = List.copyOf(soon);
        soon.clear();
        due.forEach(Runnable::run);
    }

    private List<Call<?>> sent(int connection) {
        return connections.get(connection).unanswered();
    }

    private List<Call<?>> allSent() {
        return connections.stream()
                .flatMap(connection -> connection.unanswered().stream())
                .toList();
    }

    private static DomainRef guest(int number) {
        return new DomainRef("guest", new UUID(0, number), number);
    }
}
