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
 * Reads for a page or a form. They stop when nobody waits for them, though they can still stop the temporary pools that they
 * have made. On a large host they rely on what the inventory knows; an operation reads all of it again before it acts.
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
