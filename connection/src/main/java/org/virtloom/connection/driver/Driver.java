package org.virtloom.connection.driver;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.storage.ImageUse;

/**
 * An open connection: the one seam between libvirt and everything else. No method blocks. Futures complete, and
 * listeners run, on the driver's own thread, which must not be kept waiting.
 */
public interface Driver extends AutoCloseable {
    /** Fails with a {@link LibvirtException} when refused, and a {@link ConnectionException} when unanswered. */
    <R> CompletableFuture<R> call(Call<R> call, Priority priority);

    default <R> CompletableFuture<R> call(Call<R> call) {
        return call(call, Priority.USER);
    }

    /** Makes a call that opens a stream; {@code sink} gets the incoming data in order. */
    <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink);

    /** The listener gets every event that this connection has subscribed to. */
    void addEventListener(Consumer<Event> listener);

    /**
     * Names the guests whose process does not answer. Calls that would wait for one are held back, so that they take
     * none of the daemon's threads: a read fails at once, and a change when libvirt would give up on it.
     */
    default void setHungGuests(Set<UUID> guests) {}

    default Set<UUID> hungGuests() {
        return Set.of();
    }

    /**
     * Present only where the answers are just shown, and nothing is changed on the strength of them. It has the images of
     * the machines that need not be read again, as they were last seen.
     */
    default Optional<Map<UUID, List<ImageUse>>> knownImages() {
        return Optional.empty();
    }

    /** Equal for all connections to one host. */
    default Object host() {
        return this;
    }

    /** How often the link under this driver was lost and found again. What was read before that may be out of date. */
    default int reconnections() {
        return 0;
    }

    /** Completes normally after {@link #close()}, and with a {@link ConnectionException} when the link is lost. */
    CompletableFuture<Done> closed();

    @Override
    void close();
}
