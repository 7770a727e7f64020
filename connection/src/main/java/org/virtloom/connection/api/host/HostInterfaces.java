package org.virtloom.connection.api.host;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.calls.InterfaceGetXml;
import org.virtloom.connection.calls.InterfaceRef;
import org.virtloom.connection.calls.ListInterfaces;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.network.HostInterface;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.xml.XmlParser;

/** The host's own network interfaces. Most daemons can only list them. */
public record HostInterfaces(Driver driver) {
    private static final int ACTIVE = 2;

    public CompletableFuture<List<HostInterface>> list() {
        CompletableFuture<List<InterfaceRef>> running = driver.call(new ListInterfaces(ACTIVE));
        return driver.call(new ListInterfaces(0))
                .thenCompose(all -> running.thenCompose(active -> Futures.all(all.stream()
                        // libvirt lists kinds of interface that it cannot describe.
                        .map(ref -> Futures.orElse(
                                        driver.call(new InterfaceGetXml(ref, 0), Priority.BACKGROUND),
                                        refusal -> true,
                                        "<interface/>")
                                .thenApply(xml -> HostInterface.of(
                                        ref.name(), ref.mac(), active.contains(ref), XmlParser.parseTrusted(xml))))
                        .toList())))
                .thenApply(all -> all.stream()
                        .sorted(Comparator.comparing(HostInterface::name, NaturalOrder::compare))
                        .toList());
    }

    /** Empty if the host does not report it. */
    public CompletableFuture<List<HostInterface>> listIfOffered() {
        return Futures.orElse(list(), refusal -> true, List.of());
    }
}
