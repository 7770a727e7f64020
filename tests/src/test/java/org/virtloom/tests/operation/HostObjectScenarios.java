package org.virtloom.tests.operation;

import java.util.List;
import java.util.function.Function;
import org.virtloom.connection.calls.NodeSuspend;
import org.virtloom.connection.calls.SecretSetValue;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.host.ChangeDevice;
import org.virtloom.connection.operation.host.SuspendHost;
import org.virtloom.connection.operation.hostobject.ChangeObject;
import org.virtloom.connection.operation.hostobject.CreateSecret;
import org.virtloom.connection.operation.hostobject.DefineObject;
import org.virtloom.connection.operation.hostobject.RedefineObject;
import org.virtloom.connection.operation.hostobject.SetSecretValue;
import org.virtloom.connection.operation.network.CreateNetwork;
import org.virtloom.connection.operation.network.UpdateNetwork;
import org.virtloom.connection.operation.statistics.StartMeasuring;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.Secret;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.VirtualNetwork;

/** Networks, interfaces, filters, secrets, devices and the host itself. */
final class HostObjectScenarios {

    private static final String NETWORK = Samples.network("lab", "10.7.0.1").toXml();

    private HostObjectScenarios() {}

    static List<Scenario> all() {
        return List.of(
                on(
                        "create a network",
                        host -> new CreateNetwork(host.host(), Samples.network("lab", "10.7.0.1"), true, true)),
                on("change a network's range", HostObjectScenarios::changeRange),
                on(
                        "delete a network",
                        host -> new ChangeObject(
                                host.host(),
                                Samples.start(host, HostObject.Kind.NETWORK, NETWORK),
                                ObjectAction.DELETE)),
                on("delete a pool", host -> new ChangeObject(host.host(), Samples.images(host), ObjectAction.DELETE)),
                on(
                        "start an interface",
                        host -> new ChangeObject(
                                host.host(),
                                Samples.define(host, HostObject.Kind.INTERFACE, Samples.INTERFACE),
                                ObjectAction.START)),
                on(
                        "stop an interface",
                        host -> new ChangeObject(
                                host.host(),
                                Samples.start(host, HostObject.Kind.INTERFACE, Samples.INTERFACE),
                                ObjectAction.STOP)),
                on(
                        "delete a filter",
                        host -> new ChangeObject(
                                host.host(),
                                Samples.define(host, HostObject.Kind.FILTER, Samples.FILTER),
                                ObjectAction.DELETE)),
                on(
                        "define an interface",
                        host -> new DefineObject(host.host(), HostObject.Kind.INTERFACE, Samples.INTERFACE)),
                on(
                        "edit a filter",
                        host -> edit(host, Samples.define(host, HostObject.Kind.FILTER, Samples.FILTER), "25", "587")),
                on("edit a binding", host -> {
                    Samples.define(host, HostObject.Kind.FILTER, Samples.FILTER);
                    return edit(host, Samples.define(host, HostObject.Kind.BINDING, Samples.BINDING), "web", "db");
                }),
                on("create a secret", host -> new CreateSecret(host.host(), secret(false), Samples.value("key"))),
                on("create a private secret", host -> new CreateSecret(host.host(), secret(true), Samples.value("key")))
                        .unknownAt(SecretSetValue.class),
                on(
                        "set a secret's value",
                        host -> new SetSecretValue(
                                host.host(),
                                Samples.define(host, HostObject.Kind.SECRET, secret(false)),
                                Samples.value("key"))),
                Scenario.of(
                        "host: detach a device",
                        bed -> new ChangeDevice(
                                bed.simulating(Samples.DEVICES).first().host(), "card", true)),
                on(
                        "measure a dirty rate",
                        host -> new StartMeasuring(host.host(), host.start("web"), StartMeasuring.Figure.DIRTY_RATE)),
                on("suspend", host -> new SuspendHost(host.host(), SuspendTarget.MEM, 5))
                        .unknownAt(NodeSuspend.class));
    }

    private static Operation<?, ?> changeRange(TestHost host) {
        VirtualNetwork network = Samples.read(host, Samples.start(host, HostObject.Kind.NETWORK, NETWORK));
        return UpdateNetwork.changing(
                host.host(),
                network,
                network.entries().get(0),
                Samples.entry(NetworkSection.IP_DHCP_RANGE, "<range start='10.7.0.100' end='10.7.0.200'/>"));
    }

    private static Operation<?, ?> edit(TestHost host, HostObject object, String from, String to) {
        String seen = Samples.xml(host, object);
        return new RedefineObject(
                host.host(), object, seen, seen.replaceFirst("(?<=[\"'>])" + from + "(?=[\"'<])", to));
    }

    private static String secret(boolean isPrivate) {
        return Secret.newXml(Secret.Usage.CEPH, "client.lab", "", isPrivate);
    }

    private static Scenario on(String name, Function<TestHost, Operation<?, ?>> setUp) {
        return Scenario.of("host: " + name, bed -> setUp.apply(bed.first()));
    }
}
