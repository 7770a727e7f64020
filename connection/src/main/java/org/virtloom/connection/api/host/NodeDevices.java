package org.virtloom.connection.api.host;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.calls.ListNodeDevices;
import org.virtloom.connection.calls.NodeDeviceGetXml;
import org.virtloom.connection.calls.NodeDeviceLifecycleEvent;
import org.virtloom.connection.calls.NodeDeviceUpdateEvent;
import org.virtloom.connection.calls.SubscribeToNodeDevices;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.host.NodeDevice;

/** The devices of a host. */
public record NodeDevices(Driver driver) {
    public CompletableFuture<List<NodeDevice>> list() {
        return driver.call(new ListNodeDevices(0))
                .thenCompose(names ->
                        HostDocuments.readAll(driver, names, NodeDeviceGetXml::new, (name, xml) -> NodeDevice.of(xml)))
                .thenApply(all -> all.stream()
                        .sorted(Comparator.comparing(NodeDevice::name))
                        .toList());
    }

    /** Calls {@code changed} when a device is added, removed or changes its driver, until the connection ends. */
    public CompletableFuture<?> watch(Runnable changed) {
        driver.addEventListener(event -> {
            if (event instanceof NodeDeviceLifecycleEvent || event instanceof NodeDeviceUpdateEvent) {
                changed.run();
            }
        });
        return CompletableFuture.allOf(
                driver.call(new SubscribeToNodeDevices(0)), driver.call(new SubscribeToNodeDevices(1)));
    }
}
