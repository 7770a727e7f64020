package org.virtloom.connection.api;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.virtloom.connection.calls.InterfaceStart;
import org.virtloom.connection.calls.InterfaceStop;
import org.virtloom.connection.calls.NetworkSetAutostart;
import org.virtloom.connection.calls.NetworkStart;
import org.virtloom.connection.calls.NetworkStop;
import org.virtloom.connection.calls.PoolSetAutostart;
import org.virtloom.connection.calls.PoolStart;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads, defines, starts and stops a host's pools, networks, interfaces, filters, bindings and secrets. */
public record HostObjects(Driver driver) {

    public CompletableFuture<List<HostObject>> list(HostObject.Kind kind) {
        return ObjectCalls.of(kind).list(driver, 0);
    }

    /** Empty when it no longer exists. */
    public CompletableFuture<Optional<ObjectState>> state(HostObject object) {
        HostObject.Kind kind = object.kind();
        return Futures.all(List.of(
                        isListed(object, 0),
                        kind.canRun() ? isListed(object, ObjectStates.ACTIVE) : completedFuture(false),
                        kind.canAutostart() ? isListed(object, ObjectStates.PERSISTENT) : completedFuture(true),
                        kind.canAutostart() ? isListed(object, ObjectStates.AUTOSTART) : completedFuture(false)))
                .thenApply(is ->
                        is.get(0) ? Optional.of(new ObjectState(is.get(1), is.get(2), is.get(3))) : Optional.empty());
    }

    /** The XML to edit: the persistent one, without a pool's usage figures, which change by themselves. */
    public CompletableFuture<String> xml(HostObject object) {
        return driver.call(ObjectCalls.of(object.kind()).savedXmlOf(object)).thenApply(text -> {
            if (object.kind() != HostObject.Kind.POOL) {
                return text;
            }
            XmlElement xml = XmlParser.parseTrusted(text);
            xml.removeChildren("capacity", "allocation", "available");
            return xml.toTidyXml();
        });
    }

    /** Defines an object, or replaces the one with the same name and UUID. */
    public CompletableFuture<HostObject> define(HostObject.Kind kind, String xml) {
        return ObjectCalls.of(kind).defineOn(driver, xml);
    }

    /** Makes exactly one call, so deleting only undefines and does not stop the object. */
    public CompletableFuture<Done> perform(ObjectAction action, HostObject object) {
        if (action == ObjectAction.DELETE) {
            return driver.call(ObjectCalls.of(object.kind()).undefining(object));
        }
        return driver.call(
                switch (object.kind()) {
                    case POOL ->
                        choose(
                                action,
                                ObjectCalls.POOLS.refTo(object),
                                PoolStart::new,
                                PoolStop::new,
                                PoolSetAutostart::new);
                    case NETWORK ->
                        choose(
                                action,
                                ObjectCalls.NETWORKS.refTo(object),
                                NetworkStart::new,
                                NetworkStop::new,
                                NetworkSetAutostart::new);
                    case INTERFACE ->
                        choose(
                                action,
                                ObjectCalls.INTERFACES.refTo(object),
                                InterfaceStart::new,
                                InterfaceStop::new,
                                (ref, on) -> {
                                    throw cannot(object);
                                });
                    default -> throw cannot(object);
                });
    }

    private CompletableFuture<Boolean> isListed(HostObject object, int flags) {
        return ObjectCalls.of(object.kind())
                .list(driver, flags)
                .thenApply(all -> all.stream().anyMatch(object::isSame));
    }

    private static <R> Call<Done> choose(
            ObjectAction action,
            R ref,
            Function<R, Call<Done>> start,
            Function<R, Call<Done>> stop,
            BiFunction<R, Boolean, Call<Done>> autostart) {
        return switch (action) {
            case START -> start.apply(ref);
            case STOP -> stop.apply(ref);
            default -> autostart.apply(ref, action == ObjectAction.ENABLE_AUTOSTART);
        };
    }

    private static ExplainedException cannot(HostObject object) {
        return new ExplainedException(Text.of("resources.cannot", object.name()), "");
    }
}
