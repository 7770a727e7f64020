package org.virtloom.connection.query;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.host.HostLoad;
import org.virtloom.connection.api.host.HostSummary;
import org.virtloom.connection.api.host.NodeDevices;
import org.virtloom.connection.api.host.Secrets;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.CellUsage;
import org.virtloom.model.host.HostDescription;
import org.virtloom.model.host.HostHardware;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.host.Secret;
import org.virtloom.model.host.SecretValue;

/** Reads of a host itself, its devices and its secrets. */
public final class HostQueries {

    /** What a host sends events about, beside its machines. */
    public enum Topic {
        POOLS,
        NETWORKS,
        DEVICES
    }

    private HostQueries() {}

    public static HostQuery<HostDescription> description() {
        return driver -> new HostSummary(driver).describe();
    }

    public static HostQuery<List<CellUsage>> usage(List<HostHardware.Cell> cells) {
        return driver -> new HostSummary(driver).usage(cells);
    }

    /** The share of all its CPUs that is in use, from 0 to 1, over the next half second. */
    public static HostQuery<Optional<Double>> cpu(Scheduler scheduler) {
        return driver -> new HostLoad(driver).cpu(scheduler);
    }

    public static HostQuery<Optional<HostMemory>> memory() {
        return driver -> new HostLoad(driver).memory();
    }

    public static HostQuery<List<NodeDevice>> devices() {
        return driver -> new NodeDevices(driver).list();
    }

    public static HostQuery<List<Secret>> secrets() {
        return driver -> new Secrets(driver).list();
    }

    public static HostQuery<SecretValue> value(Secret secret) {
        return driver -> new Secrets(driver).value(secret.object());
    }

    /** The document as it is edited. */
    public static HostQuery<String> xml(HostObject object) {
        return driver -> new HostObjects(driver).xml(object);
    }

    /**
     * Subscribes at most once on each connection, however often it is run. {@code changed} runs on the driver's thread.
     */
    public static HostQuery<Done> subscription(Topic topic, Runnable changed) {
        AtomicReference<Optional<Driver>> followed = new AtomicReference<>(Optional.empty());
        return driver -> {
            if (followed.getAndSet(Optional.of(driver)).equals(Optional.of(driver))) {
                return completedFuture(Done.DONE);
            }
            CompletableFuture<?> subscribed = switch (topic) {
                case POOLS -> new Pools(driver).watch(changed);
                case NETWORKS -> new Networks(driver).watch(changed);
                case DEVICES -> new NodeDevices(driver).watch(changed);
            };
            return subscribed.handle((done, failure) -> {
                // A failed subscription is tried again, since its daemon may have been started in the meantime.
                if (failure != null) {
                    followed.set(Optional.empty());
                }
                return Done.DONE;
            });
        };
    }
}
