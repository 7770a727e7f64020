package org.virtloom.connection.api.network;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.calls.BindingCreate;
import org.virtloom.connection.calls.BindingDelete;
import org.virtloom.connection.calls.BindingGetXml;
import org.virtloom.connection.calls.BindingRef;
import org.virtloom.connection.calls.FilterDefine;
import org.virtloom.connection.calls.FilterGetXml;
import org.virtloom.connection.calls.FilterRef;
import org.virtloom.connection.calls.FilterUndefine;
import org.virtloom.connection.calls.ListBindings;
import org.virtloom.connection.calls.ListFilters;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.network.NetworkFilter;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;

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

    public CompletableFuture<FilterRef> define(String xml) {
        return driver.call(new FilterDefine(xml));
    }

    public CompletableFuture<Done> delete(NetworkFilter filter) {
        return driver.call(new FilterUndefine(new FilterRef(filter.name(), filter.uuid())));
    }

    public static HostDocuments.Document document(NetworkFilter filter) {
        return new HostDocuments.Document(
                new FilterGetXml(new FilterRef(filter.name(), filter.uuid())), FilterDefine::new);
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

    public CompletableFuture<String> xml(NetworkFilter.Binding binding) {
        return driver.call(new BindingGetXml(new BindingRef(binding.device(), binding.filter())));
    }

    public CompletableFuture<BindingRef> bind(String xml) {
        return driver.call(new BindingCreate(xml));
    }

    public CompletableFuture<Done> unbind(NetworkFilter.Binding binding) {
        return driver.call(new BindingDelete(new BindingRef(binding.device(), binding.filter())));
    }

    /** libvirt cannot change a binding. It is deleted and made anew, or put back if the new one is refused. */
    public CompletableFuture<BindingRef> rebind(NetworkFilter.Binding binding, String seen, String written) {
        return xml(binding)
                .thenCompose(now -> {
                    if (!now.equals(seen)) {
                        throw new ExplainedException(Text.of("resources.changedMeanwhile"), "");
                    }
                    return unbind(binding);
                })
                .thenCompose(done -> Futures.undoing(bind(written), () -> bind(seen)));
    }
}
