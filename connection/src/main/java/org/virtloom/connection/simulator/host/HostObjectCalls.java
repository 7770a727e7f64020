package org.virtloom.connection.simulator.host;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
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
import org.virtloom.connection.calls.InterfaceStart;
import org.virtloom.connection.calls.InterfaceStop;
import org.virtloom.connection.calls.InterfaceUndefine;
import org.virtloom.connection.calls.ListBindings;
import org.virtloom.connection.calls.ListFilters;
import org.virtloom.connection.calls.ListInterfaces;
import org.virtloom.connection.calls.ListSecrets;
import org.virtloom.connection.calls.SecretDefine;
import org.virtloom.connection.calls.SecretGetValue;
import org.virtloom.connection.calls.SecretGetXml;
import org.virtloom.connection.calls.SecretRef;
import org.virtloom.connection.calls.SecretSetValue;
import org.virtloom.connection.calls.SecretUndefine;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.host.Secret;
import org.virtloom.model.xml.XmlElement;

/** Simulates a host's interfaces, network filters and secrets. */
public final class HostObjectCalls {
    private static final int INACTIVE = 1;
    private static final int ACTIVE = 2;

    private HostObjectCalls() {}

    public static void register(Handlers handlers) {
        registerInterfaces(handlers);
        registerFilters(handlers);
        registerSecrets(handlers);
    }

    /** Adds or replaces an {@code <interface>}, {@code <filter>}, {@code <filterbinding>} or {@code <secret>}. */
    public static XmlElement put(SimulatedHost host, XmlElement xml) {
        if (xml.name().equals("filter") || xml.name().equals("secret")) {
            UUID uuid = Definition.uuidIn(xml);
            xml.ensure("uuid").setText(uuid.toString());
        }
        Rules.require(!key(xml).isEmpty(), ErrorCode.XML_ERROR, "a <" + xml.name() + "> has no name");
        all(host, xml.name()).put(key(xml), xml);
        return xml;
    }

    private static void registerInterfaces(Handlers handlers) {
        handlers.on(
                ListInterfaces.class,
                (host, call) -> all(host, "interface").values().stream()
                        .map(HostObjectCalls::interfaceRef)
                        .filter(ref -> call.flags() == 0
                                || (call.flags()
                                                & (host.resources.stoppedInterfaces.contains(ref.name())
                                                        ? INACTIVE
                                                        : ACTIVE))
                                        != 0)
                        .toList());
        handlers.on(
                InterfaceGetXml.class,
                (host, call) -> find(host, "interface", call.device().name(), ErrorCode.NO_INTERFACE)
                        .toTidyXml());
        handlers.on(InterfaceDefine.class, (host, call) -> {
            XmlElement xml = Rules.parse(call.xml(), "interface");
            if (!all(host, "interface").containsKey(key(xml))) {
                host.resources.stoppedInterfaces.add(key(xml));
            }
            return interfaceRef(put(host, xml));
        });
        handlers.onCommand(
                InterfaceUndefine.class,
                (host, call) -> remove(host, "interface", call.device().name(), ErrorCode.NO_INTERFACE));
        handlers.onCommand(
                InterfaceStart.class,
                (host, call) -> Rules.require(
                        host.resources.stoppedInterfaces.remove(call.device().name()), "interface is already running"));
        handlers.onCommand(
                InterfaceStop.class,
                (host, call) -> Rules.require(
                        host.resources.stoppedInterfaces.add(call.device().name()), "interface is not running"));
    }

    private static void registerFilters(Handlers handlers) {
        handlers.on(
                ListFilters.class,
                (host, call) -> all(host, "filter").values().stream()
                        .map(HostObjectCalls::filterRef)
                        .toList());
        handlers.on(
                FilterGetXml.class,
                (host, call) -> find(host, "filter", call.filter().name(), ErrorCode.NO_FILTER)
                        .toTidyXml());
        handlers.on(FilterDefine.class, (host, call) -> filterRef(put(host, Rules.parse(call.xml(), "filter"))));
        handlers.onCommand(FilterUndefine.class, (host, call) -> {
            Rules.require(
                    all(host, "filterbinding").values().stream()
                            .noneMatch(binding -> bindingRef(binding)
                                    .filter()
                                    .equals(call.filter().name())),
                    "nwfilter is in use");
            remove(host, "filter", call.filter().name(), ErrorCode.NO_FILTER);
        });
        handlers.on(
                ListBindings.class,
                (host, call) -> all(host, "filterbinding").values().stream()
                        .map(HostObjectCalls::bindingRef)
                        .toList());
        handlers.on(
                BindingGetXml.class,
                (host, call) -> find(host, "filterbinding", call.binding().device(), ErrorCode.NO_FILTER_BINDING)
                        .toTidyXml());
        handlers.on(BindingCreate.class, (host, call) -> {
            XmlElement xml = Rules.parse(call.xml(), "filterbinding");
            find(host, "filter", bindingRef(xml).filter(), ErrorCode.NO_FILTER);
            Rules.require(
                    !all(host, "filterbinding").containsKey(key(xml)),
                    ErrorCode.OPERATION_FAILED,
                    "binding '" + key(xml) + "' already exists");
            return bindingRef(put(host, xml));
        });
        handlers.onCommand(
                BindingDelete.class,
                (host, call) -> remove(host, "filterbinding", call.binding().device(), ErrorCode.NO_FILTER_BINDING));
    }

    private static void registerSecrets(Handlers handlers) {
        handlers.on(
                ListSecrets.class,
                (host, call) -> all(host, "secret").values().stream()
                        .map(HostObjectCalls::secretRef)
                        .toList());
        handlers.on(
                SecretGetXml.class, (host, call) -> secret(host, call.secret()).toTidyXml());
        handlers.on(SecretDefine.class, (host, call) -> secretRef(put(host, Rules.parse(call.xml(), "secret"))));
        handlers.onCommand(
                SecretSetValue.class,
                (host, call) -> host.resources.secretValues.put(
                        key(secret(host, call.secret())), call.value().clone()));
        handlers.on(SecretGetValue.class, (host, call) -> {
            XmlElement xml = secret(host, call.secret());
            Rules.require(
                    !Secret.of(call.secret().uuid(), xml).isPrivate(), ErrorCode.OPERATION_DENIED, "secret is private");
            return Optional.ofNullable(host.resources.secretValues.get(key(xml)))
                    .orElseThrow(() -> new LibvirtException(ErrorCode.NO_SECRET, "secret does not have a value"))
                    .clone();
        });
        handlers.onCommand(SecretUndefine.class, (host, call) -> {
            remove(host, "secret", call.secret().uuid().toString(), ErrorCode.NO_SECRET);
            host.resources.secretValues.remove(call.secret().uuid().toString());
        });
    }

    private static String key(XmlElement xml) {
        return xml.name().equals("secret")
                ? xml.childText("uuid").orElse("")
                : xml.attribute("name")
                        .or(() -> xml.childAttribute("portdev", "name"))
                        .orElse("");
    }

    private static Map<String, XmlElement> all(SimulatedHost host, String kind) {
        return host.resources.documents.computeIfAbsent(kind, unused -> new TreeMap<>());
    }

    private static XmlElement find(SimulatedHost host, String kind, String key, ErrorCode otherwise) {
        return Optional.ofNullable(all(host, kind).get(key))
                .orElseThrow(() -> new LibvirtException(otherwise, "there is no " + kind + " '" + key + "'"));
    }

    private static void remove(SimulatedHost host, String kind, String key, ErrorCode otherwise) {
        all(host, kind).remove(key(find(host, kind, key, otherwise)));
    }

    private static XmlElement secret(SimulatedHost host, SecretRef ref) {
        return find(host, "secret", ref.uuid().toString(), ErrorCode.NO_SECRET);
    }

    private static InterfaceRef interfaceRef(XmlElement xml) {
        return new InterfaceRef(key(xml), xml.childAttribute("mac", "address").orElse(""));
    }

    private static FilterRef filterRef(XmlElement xml) {
        return new FilterRef(key(xml), Definition.uuidIn(xml));
    }

    private static BindingRef bindingRef(XmlElement xml) {
        return new BindingRef(
                key(xml), xml.childAttribute("filterref", "filter").orElse(""));
    }

    private static SecretRef secretRef(XmlElement xml) {
        return new SecretRef(Definition.uuidIn(xml), 0, "");
    }
}
