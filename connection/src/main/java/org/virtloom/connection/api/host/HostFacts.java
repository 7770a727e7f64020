package org.virtloom.connection.api.host;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.calls.GetHostName;
import org.virtloom.connection.calls.GetLibVersion;
import org.virtloom.connection.calls.NodeGetInfo;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.host.HostInfo;

/** Facts about the host itself. */
public record HostFacts(Driver driver) {

    /** Values that the host refuses to report are left empty. */
    public CompletableFuture<HostInfo> describe() {
        CompletableFuture<String> name = Futures.orElse(driver.call(new GetHostName()), refusal -> true, "");
        CompletableFuture<String> version =
                Futures.orElse(driver.call(new GetLibVersion()).thenApply(HostInfo::version), refusal -> true, "");
        CompletableFuture<NodeGetInfo.Reply> node =
                Futures.orElse(driver.call(new NodeGetInfo()), refusal -> true, new NodeGetInfo.Reply(0, 0));
        return CompletableFuture.allOf(name, version, node)
                .thenApply(unused -> new HostInfo(
                        name.join(),
                        version.join(),
                        node.join().cpus(),
                        node.join().memoryKib() * 1024));
    }
}
