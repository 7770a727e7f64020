package org.virtloom.connection.driver;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.storage.ImageUse;

/** A driver that handles calls itself, and forwards all other methods to another driver. */
public interface ForwardingDriver extends Driver {
    Driver real();

    @Override
    default <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
        return real().openStream(call, sink);
    }

    @Override
    default void addEventListener(Consumer<Event> listener) {
        real().addEventListener(listener);
    }

    @Override
    default void setHungGuests(Set<UUID> guests) {
        real().setHungGuests(guests);
    }

    @Override
    default Set<UUID> hungGuests() {
        return real().hungGuests();
    }

    @Override
    default Object host() {
        return real().host();
    }

    @Override
    default CompletableFuture<Done> closed() {
        return real().closed();
    }

    @Override
    default void close() {
        real().close();
    }

    @Override
    default Optional<Map<UUID, List<ImageUse>>> knownImages() {
        return real().knownImages();
    }
}
