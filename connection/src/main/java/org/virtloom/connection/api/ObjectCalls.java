package org.virtloom.connection.api;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.virtloom.connection.calls.BindingCreate;
import org.virtloom.connection.calls.BindingDelete;
import org.virtloom.connection.calls.BindingGetXml;
import org.virtloom.connection.calls.BindingRef;
import org.virtloom.connection.calls.FilterDefine;
import org.virtloom.connection.calls.FilterGetXml;
import org.virtloom.connection.calls.FilterRef;
import org.virtloom.connection.calls.FilterUndefine;
import org.virtloom.connection.calls.InterfaceDefine;
import org.virtloom.connection.calls.InterfaceGetXml;
import org.virtloom.connection.calls.InterfaceRef;
import org.virtloom.connection.calls.InterfaceUndefine;
import org.virtloom.connection.calls.ListBindings;
import org.virtloom.connection.calls.ListFilters;
import org.virtloom.connection.calls.ListInterfaces;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.ListSecrets;
import org.virtloom.connection.calls.NetworkDefine;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.NetworkUndefine;
import org.virtloom.connection.calls.PoolDefine;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolUndefine;
import org.virtloom.connection.calls.SecretDefine;
import org.virtloom.connection.calls.SecretGetXml;
import org.virtloom.connection.calls.SecretRef;
import org.virtloom.connection.calls.SecretUndefine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.HostObject;

/**
 * The calls that pools, networks, interfaces, filters, bindings and secrets all have. {@code R} names one on the wire.
 */
public record ObjectCalls<R>(
        IntFunction<Call<List<R>>> listing,
        Function<R, HostObject> object,
        Function<HostObject, R> ref,
        Function<R, Call<String>> savedXml,
        Function<String, Call<R>> define,
        Function<R, Call<Done>> undefine) {

    private static final int SAVED_XML = 1;

    public static final ObjectCalls<PoolRef> POOLS = new ObjectCalls<>(
            ListPools::new,
            ref -> new HostObject(HostObject.Kind.POOL, ref.name(), ref.uuid()),
            pool -> new PoolRef(pool.name(), UUID.fromString(pool.id())),
            ref -> new PoolGetXml(ref, SAVED_XML),
            PoolDefine::new,
            PoolUndefine::new);
    public static final ObjectCalls<NetworkRef> NETWORKS = new ObjectCalls<>(
            ListNetworks::new,
            ref -> new HostObject(HostObject.Kind.NETWORK, ref.name(), ref.uuid()),
            network -> new NetworkRef(network.name(), UUID.fromString(network.id())),
            ref -> new NetworkGetXml(ref, SAVED_XML),
            NetworkDefine::new,
            NetworkUndefine::new);
    public static final ObjectCalls<InterfaceRef> INTERFACES = new ObjectCalls<>(
            ListInterfaces::new,
            ref -> new HostObject(HostObject.Kind.INTERFACE, ref.name(), ref.mac()),
            device -> new InterfaceRef(device.name(), device.id()),
            ref -> new InterfaceGetXml(ref, SAVED_XML),
            InterfaceDefine::new,
            InterfaceUndefine::new);
    public static final ObjectCalls<FilterRef> FILTERS = new ObjectCalls<>(
            flags -> new ListFilters(),
            ref -> new HostObject(HostObject.Kind.FILTER, ref.name(), ref.uuid()),
            filter -> new FilterRef(filter.name(), UUID.fromString(filter.id())),
            FilterGetXml::new,
            FilterDefine::new,
            FilterUndefine::new);
    public static final ObjectCalls<BindingRef> BINDINGS = new ObjectCalls<>(
            flags -> new ListBindings(),
            ref -> new HostObject(HostObject.Kind.BINDING, ref.device(), ref.filter()),
            binding -> new BindingRef(binding.name(), binding.id()),
            BindingGetXml::new,
            BindingCreate::new,
            BindingDelete::new);
    // The daemon finds a secret by its UUID alone.
    public static final ObjectCalls<SecretRef> SECRETS = new ObjectCalls<>(
            flags -> new ListSecrets(),
            ref -> new HostObject(
                    HostObject.Kind.SECRET, ref.usage().isEmpty() ? ref.uuid().toString() : ref.usage(), ref.uuid()),
            secret -> new SecretRef(UUID.fromString(secret.id()), 0, secret.name()),
            SecretGetXml::new,
            SecretDefine::new,
            SecretUndefine::new);

    public R refTo(HostObject wanted) {
        return ref.apply(wanted);
    }

    static ObjectCalls<?> of(HostObject.Kind kind) {
        return switch (kind) {
            case POOL -> POOLS;
            case NETWORK -> NETWORKS;
            case INTERFACE -> INTERFACES;
            case FILTER -> FILTERS;
            case BINDING -> BINDINGS;
            case SECRET -> SECRETS;
        };
    }

    CompletableFuture<List<HostObject>> list(Driver driver, int flags) {
        return driver.call(listing.apply(flags))
                .thenApply(refs -> refs.stream().map(object).toList());
    }

    CompletableFuture<HostObject> defineOn(Driver driver, String xml) {
        return driver.call(define.apply(xml)).thenApply(object);
    }

    Call<String> savedXmlOf(HostObject wanted) {
        return savedXml.apply(refTo(wanted));
    }

    Call<Done> undefining(HostObject wanted) {
        return undefine.apply(refTo(wanted));
    }
}
