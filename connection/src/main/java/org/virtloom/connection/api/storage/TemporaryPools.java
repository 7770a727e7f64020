package org.virtloom.connection.api.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolCreate;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * The transient pools through which a survey reads a folder. Such a pool prevents the user from creating one on that
 * folder. A later connection therefore stops those left behind by a lost connection or a killed process.
 */
public record TemporaryPools(Driver driver) {
    private static final int ACTIVE_TRANSIENT_FOLDERS = 1 << 1 | 1 << 3 | 1 << 6;
    private static final int WITH_BUILD = 1;
    // A newer pool may belong to another Virtloom process that is still reading it.
    private static final Duration ABANDONED_AFTER = Duration.ofSeconds(30);
    private static final Duration PARTING = Duration.ofSeconds(1);

    private static final Map<String, Object> HOSTS_OF_THOSE_IN_USE = new ConcurrentHashMap<>();
    private static final Set<String> LEFT_BY_THIS_PROGRAM = ConcurrentHashMap.newKeySet();

    /** Whether a call only creates or stops such a pool, and so changes nothing that belongs to the user. */
    public static boolean isTemporary(Call<?> call) {
        return (call instanceof PoolStop stop && Pool.isTemporary(stop.pool().name()))
                || (call instanceof PoolCreate create
                        && Pool.of(XmlParser.parseTrusted(create.xml())).isTemporary());
    }

    CompletableFuture<PoolRef> create(String folder) {
        return create(folder, false);
    }

    /** With {@code make}, a missing folder is made. */
    CompletableFuture<PoolRef> create(String folder, boolean make) {
        // The name includes the time, since libvirt does not report a pool's age.
        String name = Pool.temporaryName(Scheduler.SYSTEM.now(), UUID.randomUUID());
        XmlElement pool = XmlParser.newElement("pool");
        pool.setAttribute("type", "dir");
        pool.add("name").setText(name);
        pool.add("target").add("path").setText(folder);
        HOSTS_OF_THOSE_IN_USE.put(name, driver.host());
        return driver.call(new PoolCreate(pool.toXml(), make ? WITH_BUILD : 0)).whenComplete((made, failure) -> {
            if (failure != null) {
                release(name, failure);
            }
        });
    }

    /** Never fails. */
    CompletableFuture<Done> stop(PoolRef pool) {
        return driver.call(new PoolStop(pool)).handle((done, failure) -> release(pool.name(), failure));
    }

    /** Stops the abandoned temporary pools. It never touches a persistent pool, or one that the user named. */
    public void sweep(Scheduler scheduler) {
        Futures.whenDone(
                list(),
                Runnable::run,
                pools -> pools.forEach(pool -> {
                    Duration age = Pool.creationOfTemporary(pool.name())
                            .map(made -> Duration.between(made, Scheduler.SYSTEM.now()))
                            .orElse(Duration.ZERO);
                    if (LEFT_BY_THIS_PROGRAM.contains(pool.name()) || age.compareTo(ABANDONED_AFTER) > 0) {
                        stopUnlessInUse(pool);
                    } else {
                        scheduler.after(ABANDONED_AFTER, Runnable::run, () -> stopUnlessInUse(pool));
                    }
                }),
                noStorageDriver -> {});
    }

    /**
     * Stops the pools in use when the connection closes during a survey. It takes at most a second, and never fails.
     */
    public CompletableFuture<Done> stopBeforeClosing() {
        if (driver.closed().isDone() || !HOSTS_OF_THOSE_IN_USE.containsValue(driver.host())) {
            return completedFuture(Done.DONE);
        }
        return list().thenCompose(pools -> Futures.all(pools.stream()
                        .filter(pool -> HOSTS_OF_THOSE_IN_USE.containsKey(pool.name()))
                        .map(this::stop)
                        .toList()))
                .handle((stopped, failure) -> Done.DONE)
                .completeOnTimeout(Done.DONE, PARTING.toMillis(), TimeUnit.MILLISECONDS);
    }

    private CompletableFuture<List<PoolRef>> list() {
        return driver.call(new ListPools(ACTIVE_TRANSIENT_FOLDERS), Priority.BACKGROUND)
                .thenApply(pools -> pools.stream()
                        .filter(pool -> Pool.isTemporary(pool.name()))
                        .toList());
    }

    private void stopUnlessInUse(PoolRef pool) {
        if (!HOSTS_OF_THOSE_IN_USE.containsKey(pool.name())) {
            Futures.afterwards(stop(pool), Runnable::run, () -> {});
        }
    }

    private static Done release(String name, @Nullable Throwable failure) {
        if (failure != null && Futures.unwrap(failure) instanceof ConnectionException) {
            LEFT_BY_THIS_PROGRAM.add(name);
        } else {
            LEFT_BY_THIS_PROGRAM.remove(name);
        }
        HOSTS_OF_THOSE_IN_USE.remove(name);
        return Done.DONE;
    }
}
