package org.virtloom.connection.rpc;

import java.time.Duration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.connection.wire.Pace;

/**
 * The unanswered calls of one connection. A daemon works on five calls of a client at a time, the oldest five, and
 * reads nothing else meanwhile, not even a ping.
 */
final class Slots {
    static final int COUNT = 5;

    /** One unanswered call. */
    static final class Use {
        private final boolean slow;
        private final long sentNanos;
        private OptionalLong begunNanos = OptionalLong.empty();

        private Use(boolean slow, long sentNanos) {
            this.slow = slow;
            this.sentNanos = sentNanos;
        }
    }

    private static final long OVERDUE_NANOS = Duration.ofMillis(500).toNanos();
    private static final int OVERDUE_ROUND_TRIPS = 4;

    private final Set<Use> uses = new LinkedHashSet<>();
    private final Set<Use> slowUses = new HashSet<>();
    private long shortestNanos = Long.MAX_VALUE;

    Use take(Pace pace, long now) {
        Use use = new Use(pace == Pace.SLOW || pace == Pace.URGENT, now);
        uses.add(use);
        if (use.slow) {
            slowUses.add(use);
        }
        begin(now);
        return use;
    }

    void release(Use use, long now) {
        uses.remove(use);
        slowUses.remove(use);
        if (!use.slow) {
            shortestNanos = Math.min(shortestNanos, now - use.sentNanos);
        }
        begin(now);
    }

    boolean isEmpty() {
        return uses.isEmpty();
    }

    /** How many slots will not be free soon: those of slow calls, and of quick ones that are overdue. */
    int held(long now) {
        return slowUses.size() + (int) overdueUses(now).filter(use -> !use.slow).count();
    }

    int overdue(long now) {
        return (int) overdueUses(now).count();
    }

    private Stream<Use> overdueUses(long now) {
        long limit = shortestNanos == Long.MAX_VALUE
                ? OVERDUE_NANOS
                : Math.max(OVERDUE_NANOS, OVERDUE_ROUND_TRIPS * shortestNanos);
        return uses.stream().limit(COUNT).filter(use -> now - use.begunNanos.orElse(now) > limit);
    }

    // A call's time counts from when the daemon reads it, so no call is overdue in a long queue that keeps moving.
    private void begin(long now) {
        Iterator<Use> oldest = uses.iterator();
        for (int slot = 0; slot < COUNT && oldest.hasNext(); slot++) {
            Use use = oldest.next();
            use.begunNanos = OptionalLong.of(use.begunNanos.orElse(now));
        }
    }
}
