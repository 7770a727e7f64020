package org.virtloom.connection.api.storage;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;

/**
 * Keeps a temporary pool on a folder outside all pools for as long as a transfer takes. A survey could do that too, but
 * would block all other surveys meanwhile. They see a held folder as an ordinary pool.
 */
public record HeldFolders(Driver driver) {
    private record Place(Object host, String folder) {}

    private record Hold(PoolRef pool, int holders) {}

    private static final Map<Place, Hold> HELD = new ConcurrentHashMap<>();

    /** With {@code make}, the folder is made if it is missing. Each hold that succeeds needs a {@link #release}. */
    public CompletableFuture<PoolRef> hold(String folder, boolean make) {
        Place place = new Place(driver.host(), folder);
        return betweenSurveys(() -> {
            Optional<Hold> before = Optional.ofNullable(HELD.get(place));
            return before.map(hold -> completedFuture(hold.pool()))
                    .orElseGet(() -> new TemporaryPools(driver).create(folder, make))
                    .thenApply(pool -> {
                        HELD.put(place, new Hold(pool, before.map(Hold::holders).orElse(0) + 1));
                        return pool;
                    });
        });
    }

    /** Never fails. */
    public CompletableFuture<Done> release(String folder) {
        Place place = new Place(driver.host(), folder);
        return betweenSurveys(() -> {
            Hold hold = requireNonNull(HELD.remove(place));
            if (hold.holders() == 1) {
                return new TemporaryPools(driver).stop(hold.pool());
            }
            HELD.put(place, new Hold(hold.pool(), hold.holders() - 1));
            return completedFuture(Done.DONE);
        });
    }

    /**
     * Runs long work on images, in pools or not, while their folders are held. The work receives the images' current
     * state, and may run surveys of its own.
     */
    public <T> CompletableFuture<T> around(Set<String> images, Function<StorageMap, CompletableFuture<T>> work) {
        ImageSurvey survey = new ImageSurvey(driver);
        return survey.look(images).thenCompose(storage -> {
            List<String> folders = images.stream()
                    .flatMap(image -> storage.poolOf(image).stream())
                    .filter(Pool::isTemporary)
                    .map(Pool::path)
                    .distinct()
                    .toList();
            return folders.isEmpty()
                    ? work.apply(storage)
                    : holding(folders, () -> survey.look(images).thenCompose(work));
        });
    }

    private <T> CompletableFuture<T> holding(List<String> folders, Supplier<CompletableFuture<T>> work) {
        if (folders.isEmpty()) {
            return work.get();
        }
        return hold(folders.get(0), false)
                .thenCompose(pool -> Futures.thenAlways(
                        holding(folders.subList(1, folders.size()), work), () -> release(folders.get(0))));
    }

    private <T> CompletableFuture<T> betweenSurveys(Supplier<CompletableFuture<T>> work) {
        return new ImageSurvey(driver).inTurn(work);
    }
}
