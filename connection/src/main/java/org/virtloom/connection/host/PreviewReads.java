package org.virtloom.connection.host;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.virtloom.connection.api.storage.ImageUses;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.storage.ImageUse;

/**
 * The driver for the reads of a page or a form. The reads stop when nobody waits for them, but can still stop their
 * temporary pools. On a large host they rely on the inventory's data; an operation reads everything again before it
 * acts.
 */
record PreviewReads(Driver real, BooleanSupplier wanted, MachineWatch machines) implements ForwardingDriver {
    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        return call instanceof PoolStop || wanted.getAsBoolean()
                ? real.call(call, priority)
                : failedFuture(new CancellationException());
    }

    @Override
    public Optional<Map<UUID, List<ImageUse>>> knownImages() {
        Map<UUID, List<ImageUse>> known = machines.images();
        return Optional.of(known.size() > ImageUses.MANY_MACHINES ? known : Map.of());
    }
}
