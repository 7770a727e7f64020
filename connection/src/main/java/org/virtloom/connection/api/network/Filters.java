package org.virtloom.connection.api.network;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.calls.BindingGetXml;
import org.virtloom.connection.calls.FilterGetXml;
import org.virtloom.connection.calls.ListBindings;
import org.virtloom.connection.calls.ListFilters;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.network.NetworkFilter;
import org.virtloom.model.text.NaturalOrder;

/** Network filters, and their bindings to interfaces. */
public record Filters(Driver driver) {
    public CompletableFuture<List<NetworkFilter>> list() {
        return driver.call(new ListFilters())
                .thenCompose(refs -> HostDocuments.readAll(
                        driver, refs, FilterGetXml::new, (ref, xml) -> NetworkFilter.of(ref.name(), ref.uuid(), xml)))
                .thenApply(all -> all.stream()
                        .sorted(Comparator.comparing(NetworkFilter::name, NaturalOrder::compare))
                        .toList());
    }

    public CompletableFuture<List<NetworkFilter.Binding>> bindings() {
        return driver.call(new ListBindings())
                .thenCompose(refs -> HostDocuments.readAll(
                        driver,
                        refs,
                        BindingGetXml::new,
                        (ref, xml) -> new NetworkFilter.Binding(
                                ref.device(),
                                ref.filter(),
                                xml.childText("owner", "name").orElse(""),
                                xml.childAttribute("mac", "address").orElse(""))))
                .thenApply(all -> all.stream()
                        .sorted(Comparator.comparing(NetworkFilter.Binding::device, NaturalOrder::compare))
                        .toList());
    }
}
