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
 * An open connection: the only interface between libvirt and the rest of Virtloom. No method blocks. Futures complete,
 * and listeners run, on the driver's own thread, which must not be blocked.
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
     * Sets the guests whose process does not respond. Calls that would wait for one are not sent, so that they occupy
     * none of the daemon's threads. A read fails at once, and a change fails after libvirt's usual timeout.
     */
    default void setHungGuests(Set<UUID> guests) {}

    default Set<UUID> hungGuests() {
        return Set.of();
    }

    /**
     * The last known images of the machines that need not be read again. Present only if the results are just for
     * display, and no change is based on them.
     */
    default Optional<Map<UUID, List<ImageUse>>> knownImages() {
        return Optional.empty();
    }

    /** A key that is equal for all connections to the same host. */
    default Object host() {
        return this;
    }

    /** How often this driver's connection was lost and restored. Data that was read before that may be out of date. */
    default int reconnections() {
        return 0;
    }

    /** Completes normally after {@link #close()}, and with a {@link ConnectionException} when the link is lost. */
    CompletableFuture<Done> closed();

    @Override
    void close();
}
