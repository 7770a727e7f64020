package org.virtloom.connection.api;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.xml.XmlElement;

/** Lists pools or networks with their documents, in two round trips however many there are. */
public final class ObjectStates {
    // Pools and networks share these listing flags.
    static final int ACTIVE = 2;
    static final int PERSISTENT = 4;
    static final int AUTOSTART = 16;

    /** Makes one object of what was read about it. */
    public interface Reader<R, T> {
        T read(R ref, ObjectState state, XmlElement xml);
    }

    private ObjectStates() {}

    public static <R, T> CompletableFuture<List<T>> list(
            Driver driver,
            IntFunction<Call<List<R>>> listing,
            Function<R, Call<String>> document,
            Reader<R, T> reader) {
        return Futures.all(Stream.of(0, ACTIVE, PERSISTENT, AUTOSTART)
                        .map(flags -> driver.call(listing.apply(flags)))
                        .toList())
                .thenCompose(lists -> HostDocuments.readAll(
                        driver,
                        lists.get(0),
                        document,
                        (ref, xml) -> reader.read(
                                ref,
                                new ObjectState(
                                        lists.get(1).contains(ref),
                                        lists.get(2).contains(ref),
                                        lists.get(3).contains(ref)),
                                xml)));
    }
}
