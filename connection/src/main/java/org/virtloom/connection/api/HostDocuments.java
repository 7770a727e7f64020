package org.virtloom.connection.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads the XML of many of a host's pools, networks, devices, filters or secrets at once. */
public final class HostDocuments {
    // With two cores, a future's default executor starts a thread for each of thousands of documents.
    @SuppressWarnings("UnnecessaryMethodReference") // Passing the pool directly would do that too.
    public static final Executor PARSER = ForkJoinPool.commonPool()::execute;

    private HostDocuments() {}

    /** An object that disappears between the listing and the reading of its XML is left out. */
    public static <R, T> CompletableFuture<List<T>> readAll(
            Driver driver, List<R> refs, Function<R, Call<String>> document, BiFunction<R, XmlElement, T> reader) {
        return Futures.all(refs.stream()
                        .map(ref -> Futures.orElse(
                                        driver.call(document.apply(ref), Priority.BACKGROUND),
                                        HostDocuments::isGone,
                                        "")
                                .thenApplyAsync(
                                        xml -> xml.isEmpty()
                                                ? Optional.<T>empty()
                                                : Optional.of(reader.apply(ref, XmlParser.parseTrusted(xml))),
                                        PARSER))
                        .toList())
                .thenApply(found -> found.stream().flatMap(Optional::stream).toList());
    }

    private static boolean isGone(LibvirtException refusal) {
        return refusal.is(
                ErrorCode.NO_STORAGE_POOL,
                ErrorCode.NO_NETWORK,
                ErrorCode.NO_NODE_DEVICE,
                ErrorCode.NO_INTERFACE,
                ErrorCode.NO_FILTER,
                ErrorCode.NO_SECRET,
                ErrorCode.NO_FILTER_BINDING,
                ErrorCode.NO_NETWORK_PORT);
    }
}
