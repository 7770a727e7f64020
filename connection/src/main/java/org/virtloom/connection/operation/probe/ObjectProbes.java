package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.virtloom.connection.api.ObjectCalls.BINDINGS;
import static org.virtloom.connection.api.ObjectCalls.FILTERS;
import static org.virtloom.connection.api.ObjectCalls.INTERFACES;
import static org.virtloom.connection.api.ObjectCalls.NETWORKS;
import static org.virtloom.connection.api.ObjectCalls.POOLS;
import static org.virtloom.connection.api.ObjectCalls.SECRETS;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.ObjectCalls;
import org.virtloom.connection.calls.BindingCreate;
import org.virtloom.connection.calls.BindingDelete;
import org.virtloom.connection.calls.FilterDefine;
import org.virtloom.connection.calls.FilterUndefine;
import org.virtloom.connection.calls.FindPoolSources;
import org.virtloom.connection.calls.GetSysinfo;
import org.virtloom.connection.calls.InterfaceDefine;
import org.virtloom.connection.calls.InterfaceStart;
import org.virtloom.connection.calls.InterfaceStop;
import org.virtloom.connection.calls.InterfaceUndefine;
import org.virtloom.connection.calls.NetworkDefine;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkSetAutostart;
import org.virtloom.connection.calls.NetworkStart;
import org.virtloom.connection.calls.NetworkStop;
import org.virtloom.connection.calls.NetworkUndefine;
import org.virtloom.connection.calls.NetworkUpdate;
import org.virtloom.connection.calls.NodeDeviceDetach;
import org.virtloom.connection.calls.NodeDeviceGetXml;
import org.virtloom.connection.calls.NodeDeviceReattach;
import org.virtloom.connection.calls.NodeSuspend;
import org.virtloom.connection.calls.PoolBuild;
import org.virtloom.connection.calls.PoolDefine;
import org.virtloom.connection.calls.PoolDelete;
import org.virtloom.connection.calls.PoolSetAutostart;
import org.virtloom.connection.calls.PoolStart;
import org.virtloom.connection.calls.PoolUndefine;
import org.virtloom.connection.calls.SecretDefine;
import org.virtloom.connection.calls.SecretGetValue;
import org.virtloom.connection.calls.SecretSetValue;
import org.virtloom.connection.calls.SecretUndefine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlChanges;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** The probes of the calls that change a host's pools, networks, interfaces, filters, secrets and devices. */
final class ObjectProbes {

    private record Definition(HostObject object, boolean persistent, String xml) {}

    private ObjectProbes() {}

    static void register(OutcomeProbes probes) {
        registerPools(probes);
        registerNetworks(probes);
        defines(probes, InterfaceDefine.class, HostObject.Kind.INTERFACE, INTERFACES, InterfaceDefine::xml);
        shows(probes, InterfaceStart.class, INTERFACES, InterfaceStart::device, ObjectAction.START);
        shows(probes, InterfaceStop.class, INTERFACES, InterfaceStop::device, ObjectAction.STOP);
        shows(probes, InterfaceUndefine.class, INTERFACES, InterfaceUndefine::device, ObjectAction.DELETE);
        defines(probes, FilterDefine.class, HostObject.Kind.FILTER, FILTERS, FilterDefine::xml);
        shows(probes, FilterUndefine.class, FILTERS, FilterUndefine::filter, ObjectAction.DELETE);
        defines(probes, BindingCreate.class, HostObject.Kind.BINDING, BINDINGS, BindingCreate::xml);
        shows(probes, BindingDelete.class, BINDINGS, BindingDelete::binding, ObjectAction.DELETE);
        defines(probes, SecretDefine.class, HostObject.Kind.SECRET, SECRETS, SecretDefine::xml);
        shows(probes, SecretUndefine.class, SECRETS, SecretUndefine::secret, ObjectAction.DELETE);
        probes.on(SecretSetValue.class, ObjectProbes::hasValue);
        probes.on(
                NodeDeviceDetach.class,
                (driver, call) -> isDetached(driver, call.name()).thenApply(Effect::madeIf));
        probes.on(
                NodeDeviceReattach.class,
                (driver, call) -> isDetached(driver, call.name()).thenApply(detached -> Effect.madeIf(!detached)));
        probes.untraceable(NodeSuspend.class);
        probes.harmless(SecretGetValue.class, GetSysinfo.class);
    }

    private static void registerPools(OutcomeProbes probes) {
        defines(probes, PoolDefine.class, HostObject.Kind.POOL, POOLS, PoolDefine::xml);
        shows(probes, PoolStart.class, POOLS, PoolStart::pool, ObjectAction.START);
        shows(probes, PoolUndefine.class, POOLS, PoolUndefine::pool, ObjectAction.DELETE);
        probes.on(
                PoolSetAutostart.class,
                (driver, call) -> shows(driver, POOLS.object().apply(call.pool()), autostart(call.autostart())));
        // libvirt reports nothing about the storage of an inactive pool.
        probes.untraceable(PoolBuild.class, PoolDelete.class);
        probes.harmless(FindPoolSources.class);
    }

    private static void registerNetworks(OutcomeProbes probes) {
        defines(probes, NetworkDefine.class, HostObject.Kind.NETWORK, NETWORKS, NetworkDefine::xml);
        shows(probes, NetworkStart.class, NETWORKS, NetworkStart::network, ObjectAction.START);
        shows(probes, NetworkStop.class, NETWORKS, NetworkStop::network, ObjectAction.STOP);
        shows(probes, NetworkUndefine.class, NETWORKS, NetworkUndefine::network, ObjectAction.DELETE);
        probes.on(
                NetworkSetAutostart.class,
                (driver, call) -> shows(driver, NETWORKS.object().apply(call.network()), autostart(call.autostart())));
        probes.whenChanged(
                NetworkUpdate.class,
                (driver, call) -> driver.call(new NetworkGetXml(call.network(), 0))
                        .thenApply(xml -> NetworkEntry.allIn(XmlParser.parseTrusted(xml))));
    }

    private static <R, C extends Call<Done>> void shows(
            OutcomeProbes probes, Class<C> type, ObjectCalls<R> calls, Function<C, R> ref, ObjectAction action) {
        probes.on(type, (driver, call) -> shows(driver, calls.object().apply(ref.apply(call)), action));
    }

    private static CompletableFuture<Effect<Done>> shows(Driver driver, HostObject object, ObjectAction action) {
        return new HostObjects(driver)
                .state(object)
                .thenApply(state -> Effect.madeIf(
                        switch (action) {
                            case START -> state.filter(ObjectState::active).isPresent();
                            case STOP -> state.filter(ObjectState::active).isEmpty();
                            case ENABLE_AUTOSTART ->
                                state.filter(ObjectState::autostart).isPresent();
                            case DISABLE_AUTOSTART ->
                                state.filter(ObjectState::autostart).isEmpty();
                            case DELETE -> state.filter(ObjectState::persistent).isEmpty();
                        }));
    }

    private static ObjectAction autostart(boolean on) {
        return on ? ObjectAction.ENABLE_AUTOSTART : ObjectAction.DISABLE_AUTOSTART;
    }

    private static <R, C extends Call<R>> void defines(
            OutcomeProbes probes, Class<C> type, HostObject.Kind kind, ObjectCalls<R> calls, Function<C, String> xml) {
        probes.<R, C>comparing(type, (driver, call) -> defining(new HostObjects(driver), kind, calls, xml.apply(call)));
    }

    private static <R> CompletableFuture<OutcomeProbe<R>> defining(
            HostObjects objects, HostObject.Kind kind, ObjectCalls<R> calls, String xml) {
        XmlElement wanted;
        try {
            wanted = kind.parse(xml);
        } catch (InputException unreadable) {
            return completedFuture(OutcomeProbe.none());
        }
        if (kind == HostObject.Kind.SECRET && wanted.child("uuid").isEmpty()) {
            return completedFuture(OutcomeProbe.none());
        }
        return definition(objects, kind, wanted)
                .thenApply(before -> () -> definition(objects, kind, wanted).thenApply(now -> {
                    if (now.equals(before)) {
                        return new Effect.NotMade<>();
                    }
                    return now.filter(found -> before.isEmpty()
                                    || XmlChanges.showsIn(before.get().xml(), xml, found.xml()))
                            .<Effect<R>>map(found -> new Effect.Made<>(calls.refTo(found.object())))
                            .orElseGet(Effect.Unclear::new);
                }));
    }

    private static CompletableFuture<Optional<Definition>> definition(
            HostObjects objects, HostObject.Kind kind, XmlElement wanted) {
        return objects.list(kind)
                .thenCompose(all -> all.stream()
                        .filter(object -> object.isNamedBy(wanted))
                        .findFirst()
                        .map(object -> objects.state(object)
                                .thenCombine(
                                        objects.xml(object),
                                        (state, xml) ->
                                                state.map(known -> new Definition(object, known.persistent(), xml))))
                        .orElseGet(() -> completedFuture(Optional.empty())));
    }

    // The value of a private secret cannot be read back.
    private static CompletableFuture<Effect<Done>> hasValue(Driver driver, SecretSetValue call) {
        return Futures.orElse(
                OutcomeProbes.ifThere(driver.call(new SecretGetValue(call.secret())), ErrorCode.NO_SECRET)
                        .thenApply(value -> Effect.madeIf(value.filter(bytes -> Arrays.equals(bytes, call.value()))
                                .isPresent())),
                refusal -> true,
                new Effect.Unclear<>());
    }

    private static CompletableFuture<Boolean> isDetached(Driver driver, String name) {
        return driver.call(new NodeDeviceGetXml(name))
                .thenApply(xml -> NodeDevice.of(XmlParser.parseTrusted(xml)).isDetached());
    }
}
