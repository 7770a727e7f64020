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
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads and redefines the XML of a host's pools, networks, interfaces, filters and secrets. */
public record HostDocuments(Driver driver) {
    // With two cores, a future's default executor starts a thread for each of thousands of documents.
    @SuppressWarnings("UnnecessaryMethodReference") // It would do the same if it recognised the pool.
    public static final Executor PARSER = ForkJoinPool.commonPool()::execute;

    /** How one object's document is read and written. */
    public record Document(Call<String> read, Function<String, Call<?>> define) {}

    /** The document as it is edited: without a pool's usage, which changes by itself. */
    public CompletableFuture<String> read(Document document) {
        return driver.call(document.read()).thenApply(text -> {
            XmlElement xml = XmlParser.parseTrusted(text);
            if (!xml.name().equals("pool")) {
                return text;
            }
            xml.removeChildren("capacity", "allocation", "available");
            return xml.toTidyXml();
        });
    }

    /** Refuses to overwrite a change that someone else made since {@code seen} was read. */
    public CompletableFuture<?> redefine(Document document, String seen, String written) {
        return read(document).thenCompose(now -> {
            if (!now.equals(seen)) {
                throw new ExplainedException(Text.of("resources.changedMeanwhile"), "");
            }
            return driver.call(document.define().apply(written));
        });
    }

    /** One that vanishes between the list and its document is left out. */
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
