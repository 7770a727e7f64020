package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.storage.ImageSize;

/** Reads what a domain's XML leaves out of its backing chains: sizes and, while it is off, the lower images. */
public record ChainSizes(Driver driver) {
    /** Sizes are by source, and absent where the host does not report it. */
    public record Reading(List<BackingChain> chains, Map<String, ImageSize> sizes) {}

    /** Waits if the domain is busy. For checks, which must not fail just because another call is running. */
    public CompletableFuture<Reading> read(Domain domain, List<BackingChain> listed) {
        return read(domain, listed, 0);
    }

    /** Does not wait, and leaves out what a busy domain cannot report. For views, which poll anyway. */
    public CompletableFuture<Reading> glance(Domain domain, List<BackingChain> listed) {
        return read(domain, listed, Flags.Stats.NO_WAIT);
    }

    private CompletableFuture<Reading> read(Domain domain, List<BackingChain> listed, int waiting) {
        boolean running = domain.state().isActive();
        CompletableFuture<List<BackingChain>> chains = running
                ? completedFuture(listed)
                : Futures.all(listed.stream().map(this::completed).toList());
        CompletableFuture<Map<String, ImageSize>> measured = measured(domain, listed, waiting);
        return chains.thenCompose(all ->
                measured.thenCompose(sizes -> fromPools(all, sizes)).thenApply(sizes -> new Reading(all, sizes)));
    }

    private CompletableFuture<BackingChain> completed(BackingChain chain) {
        BackingChain.Layer last = chain.layers().get(chain.layers().size() - 1);
        return last.format().equals("raw")
                ? completedFuture(chain)
                : new DiskImages(driver).behind(last.source()).thenApply(chain::withBehind);
    }

    private CompletableFuture<Map<String, ImageSize>> measured(Domain domain, List<BackingChain> chains, int waiting) {
        GetAllDomainStats call = new GetAllDomainStats(
                List.of(Refs.to(domain)), Flags.Stats.BLOCK, BlockFlags.STATS_OF_BACKING_IMAGES | waiting);
        return Futures.orElse(driver.call(call), refusal -> true, List.of()).thenApply(all -> {
            Map<String, ImageSize> sizes = new HashMap<>();
            all.forEach(stats -> chains.forEach(chain -> addSizes(stats.params(), chain, sizes)));
            return sizes;
        });
    }

    // Each disk's entries come in the order of its chain, followed by those of its mirror.
    private static void addSizes(TypedParams stats, BackingChain chain, Map<String, ImageSize> sizes) {
        List<String> prefixes = LongStream.range(0, stats.whole("block.count").orElse(0))
                .mapToObj(index -> "block." + index + ".")
                .filter(prefix -> stats.text(prefix + "name").equals(Optional.of(chain.target())))
                .toList();
        for (int position = 0;
                position < Math.min(prefixes.size(), chain.layers().size());
                position++) {
            String prefix = prefixes.get(position);
            BackingChain.Layer layer = chain.layers().get(position);
            OptionalLong capacity = stats.whole(prefix + "capacity");
            OptionalLong physical = stats.whole(prefix + "physical");
            if (capacity.isPresent()
                    && physical.isPresent()
                    && stats.whole(prefix + "backingIndex").orElse(layer.index()) == layer.index()) {
                sizes.put(layer.source(), new ImageSize(capacity.getAsLong(), physical.getAsLong()));
            }
        }
    }

    private CompletableFuture<Map<String, ImageSize>> fromPools(
            List<BackingChain> chains, Map<String, ImageSize> known) {
        Map<String, ImageSize> sizes = new ConcurrentHashMap<>(known);
        return Futures.all(chains.stream()
                        .flatMap(chain -> chain.layers().stream())
                        .map(BackingChain.Layer::source)
                        .filter(source -> !known.containsKey(source))
                        .map(source -> new DiskImages(driver)
                                .volumeAt(source)
                                .thenAccept(volume -> volume.ifPresent(found -> sizes.put(source, found.size()))))
                        .toList())
                .thenApply(done -> Map.copyOf(sizes));
    }
}
