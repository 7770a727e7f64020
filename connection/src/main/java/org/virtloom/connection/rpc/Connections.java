package org.virtloom.connection.rpc;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Call;

/** The connections to one host, and the choice among them. {@link ConnectionPool} synchronizes all access. */
final class Connections {
    /** One connection. */
    static final class Member {
        final Driver driver;
        final Slots slots = new Slots();
        int streams;
        long lastUsedNanos;

        private Member(Driver driver, long now) {
            this.driver = driver;
            lastUsedNanos = now;
        }
    }

    // Slow calls leave one slot for forcing off, and one for quick calls and pings.
    private static final int SLOTS_FOR_SLOW_CALLS = 3;
    // Six times three slow calls stay below the 20 threads that a daemon has for all its clients.
    private static final int MOST = 6;
    private static final long IDLE_NANOS = Duration.ofMinutes(1).toNanos();

    private final List<Member> members = new ArrayList<>();

    Member add(Driver driver, long now) {
        Member member = new Member(driver, now);
        members.add(member);
        return member;
    }

    /** The first connection has the subscriptions. When it ends, all connections end. */
    Member first() {
        return members.get(0);
    }

    void remove(Member member) {
        members.remove(member);
    }

    List<Driver> drivers() {
        return members.stream().map(member -> member.driver).toList();
    }

    boolean isFull() {
        return members.size() >= MOST;
    }

    boolean isBusy() {
        return members.stream().anyMatch(member -> !member.slots.isEmpty());
    }

    /** Whether every connection has at least this many overdue calls. */
    boolean allOverdue(int calls, long now) {
        return members.stream().allMatch(member -> member.slots.overdue(now) >= calls);
    }

    /** Where a call can go now, if anywhere. {@code moreToCome} says whether another connection can be expected. */
    Optional<Member> choose(Call<?> call, boolean moreToCome, long now) {
        return switch (call.pace()) {
            // Subscriptions to secondary drivers must stay on the first connection, which is never closed as idle.
            case QUICK ->
                call.secondaryDriver().isPresent()
                        ? Optional.of(first())
                        : holdingFewerThan(Slots.COUNT, now).or(() -> Optional.of(first()));
            case SLOW -> holdingFewerThan(SLOTS_FOR_SLOW_CALLS, now);
            case WAITS -> holdingFewerThan(SLOTS_FOR_SLOW_CALLS, now).or(() -> holdingFewerThan(Slots.COUNT - 1, now));
            case URGENT ->
                holdingFewerThan(Slots.COUNT - 1, now)
                        .or(() -> moreToCome
                                ? Optional.empty()
                                : members.stream().min(Comparator.comparingInt(member -> member.slots.held(now))));
        };
    }

    /** Removes the connections that have been idle for a long time, once the first one has free slots again. */
    List<Driver> removeIdle(long now) {
        List<Member> idle = members.stream()
                .skip(1)
                .filter(member -> first().slots.overdue(now) <= 1
                        && member.slots.isEmpty()
                        && member.streams == 0
                        && now - member.lastUsedNanos > IDLE_NANOS)
                .toList();
        members.removeAll(idle);
        return idle.stream().map(member -> member.driver).toList();
    }

    private Optional<Member> holdingFewerThan(int slots, long now) {
        return members.stream().filter(member -> member.slots.held(now) < slots).findFirst();
    }
}
