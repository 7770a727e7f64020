package org.virtloom.connection.host;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;

/** Stops a query that nobody waits for. It can still stop the temporary pools that it has made. */
record WantedReads(Driver real, BooleanSupplier wanted) implements ForwardingDriver {
    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        return call instanceof PoolStop || wanted.getAsBoolean()
                ? real.call(call, priority)
                : failedFuture(new CancellationException());
    }
}
