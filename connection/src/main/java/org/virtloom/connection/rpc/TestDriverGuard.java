package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.calls.DomainInterfaceAddresses;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;

/**
 * Protects a daemon that runs libvirt's own test driver. That driver crashes the daemon, which may serve real machines
 * too, when it is asked for the addresses of a machine on a network without any. So on a host with such a network, no
 * addresses are reported.
 */
final class TestDriverGuard implements ForwardingDriver {
    private final Driver real;
    private @Nullable CompletableFuture<Boolean> safe;

    TestDriverGuard(Driver real) {
        this.real = real;
    }

    @Override
    public Driver real() {
        return real;
    }

    @Override
    public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
        if (call instanceof DomainInterfaceAddresses) {
            return isSafe().thenCompose(may -> may
                    ? real.call(call, priority)
                    : failedFuture(new LibvirtException(ErrorCode.NO_SUPPORT, "a network has no addresses")));
        }
        return call.writes()
                ? real.call(call, priority).whenComplete((reply, failure) -> forget())
                : real.call(call, priority);
    }

    private synchronized void forget() {
        safe = null;
    }

    private synchronized CompletableFuture<Boolean> isSafe() {
        if (safe == null) {
            safe = real.call(new ListNetworks(0))
                    .thenCompose(networks -> Futures.all(networks.stream()
                            .map(network -> real.call(new NetworkGetXml(network, 0)))
                            .toList()))
                    .thenApply(documents -> documents.stream().allMatch(xml -> xml.contains("<ip ")));
        }
        return safe;
    }
}
