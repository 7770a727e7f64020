package org.virtloom.connection.query;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.storage.ImageSize;

/** Reads about a machine's snapshots, checkpoints and backing chains. */
public final class SnapshotQueries {
    /** The domain is read after its snapshots, so that it has every overlay that they name. */
    public record Reading(SnapshotTree tree, String domainXml, boolean revertsExternal) {}

    private SnapshotQueries() {}

    /** Reads only the snapshots that are new since {@code known}, or that may have changed. */
    public static HostQuery<Reading> snapshots(Domain machine, Optional<Reading> known) {
        return driver -> {
            Snapshots snapshots = new Snapshots(driver);
            CompletableFuture<Boolean> reverts = known.map(reading -> completedFuture(reading.revertsExternal()))
                    .orElseGet(snapshots::revertsExternal);
            return snapshots
                    .read(machine, known.map(Reading::tree).orElse(SnapshotTree.EMPTY))
                    .thenCompose(tree -> new Domains(driver)
                            .xml(machine, Priority.USER)
                            .thenCombine(reverts, (xml, can) -> new Reading(tree, xml, can)));
        };
    }

    /**
     * Parents come before their children. If the names, which take one call, are unchanged, {@code known} is returned.
     */
    public static HostQuery<List<Checkpoint>> checkpoints(Domain machine, Optional<List<Checkpoint>> known) {
        return driver -> {
            Checkpoints checkpoints = new Checkpoints(driver);
            return known.map(old -> checkpoints
                            .names(machine)
                            .thenCompose(names -> names.equals(
                                            old.stream().map(Checkpoint::name).toList())
                                    ? completedFuture(old)
                                    : checkpoints.list(machine)))
                    .orElseGet(() -> checkpoints.list(machine));
        };
    }

    /**
     * Gives {@code combine} the chains with their lower images, and the sizes by source. It does not wait for a busy
     * machine.
     */
    public static <T> HostQuery<T> chainSizes(
            Domain machine,
            List<BackingChain> listed,
            BiFunction<List<BackingChain>, Map<String, ImageSize>, T> combine) {
        return driver -> new ChainSizes(driver)
                .glance(machine, listed)
                .thenApply(reading -> combine.apply(reading.chains(), reading.sizes()));
    }
}
