package org.virtloom.connection.rpc;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Pace;

/** Limits the calls that wait in the daemon for one guest. {@link ConnectionPool} synchronizes all access. */
final class GuestLimits {
    // Slow calls leave room for one that reads the guest's XML or its job's progress.
    private static final int MOST_FOR_A_GUEST = 3;

    private final Map<UUID, Integer> unanswered = new HashMap<>();
    private final Set<UUID> forcingOff = new HashSet<>();
    private final Set<UUID> hung = new HashSet<>();

    void setHung(Set<UUID> guests) {
        hung.clear();
        hung.addAll(guests);
    }

    Set<UUID> hung() {
        return Set.copyOf(hung);
    }

    boolean anyHung() {
        return !hung.isEmpty();
    }

    /** Whether the call would wait for a guest that does not answer. */
    boolean wouldHang(Call<?> call) {
        return waitsFor(call).filter(hung::contains).isPresent();
    }

    boolean hasRoomFor(Call<?> call) {
        // libvirt keeps a domain locked while it waits for QEMU to end, which takes ten seconds if that hangs.
        boolean locked = call.pace() != Pace.URGENT
                && call.guest().filter(forcingOff::contains).isPresent();
        return !locked
                && waitsFor(call).map(unanswered::get).orElse(0)
                        < MOST_FOR_A_GUEST - (call.pace() == Pace.SLOW ? 1 : 0);
    }

    void sent(Call<?> call) {
        waitsFor(call).ifPresent(guest -> unanswered.merge(guest, 1, Integer::sum));
        if (call instanceof DomainDestroy) {
            call.guest().ifPresent(forcingOff::add);
        }
    }

    void answered(Call<?> call, boolean succeeded) {
        // After a slow call succeeds the guest responds again, so the next call must not wait for a poll to notice.
        if (succeeded && (call.pace() == Pace.SLOW || call instanceof DomainDestroy)) {
            call.guest().ifPresent(hung::remove);
        }
        waitsFor(call)
                .ifPresent(
                        guest -> unanswered.computeIfPresent(guest, (unused, count) -> count > 1 ? count - 1 : null));
        if (call instanceof DomainDestroy) {
            call.guest().ifPresent(forcingOff::remove);
        }
    }

    private static Optional<UUID> waitsFor(Call<?> call) {
        return call.pace() == Pace.WAITS || call.pace() == Pace.SLOW ? call.guest() : Optional.empty();
    }
}
