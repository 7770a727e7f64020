package org.virtloom.tests.inventory;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;

/** Records each call to a real driver, and can refuse some calls as an older daemon would. */
public final class RecordingDriver implements ForwardingDriver {
    final List<Call<?>> calls = new CopyOnWriteArrayList<>();

    private final Driver real;
    private final Predicate<Call<?>> unsupported;

    public RecordingDriver(Driver real, Predicate<Call<?>> unsupported) {
        this.real = real;
        this.unsupported = unsupported;
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        calls.add(call);
        return unsupported.test(call)
                ? failedFuture(new LibvirtException(ErrorCode.NO_SUPPORT, "not supported"))
                : real.call(call, priority);
    }

    @Override
    public Driver real() {
        return real;
    }
}
