package org.virtloom.tests.operation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.host.NodeDevices;
import org.virtloom.connection.api.host.Secrets;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.CheckpointGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.Secret;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Words;

/** A snapshot of the objects on some hosts, without values that differ between runs, such as UUIDs and times. */
record HostContents(Map<HostContents.Thing, String> things) {
    /** One aspect of a named object, such as the state of a machine. */
    record Thing(String host, String name, String aspect) {}

    private static final Pattern VARYING = Pattern.compile(String.join(
            "|",
            "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}",
            "52:54:00(:\\p{XDigit}{2}){3}",
            "\\p{XDigit}{8}(?=-\\d{8}T)",
            "\\b\\d{10}\\b",
            "\\d{4}-?\\d\\d-?\\d\\d[-T ]\\d\\d:?\\d\\d(:?\\d\\d)?",
            "(?<=<domain type=.\\w{1,9}. )id=.\\d+.",
            "domain-\\d+-",
            " index=.\\d+.",
            " port=.\\d+.",
            "/dev/pts/\\d+"));

    static HostContents of(Testbed bed) {
        Map<Thing, String> things = new LinkedHashMap<>();
        for (TestHost host : bed.hosts()) {
            Reader reader = new Reader(host, things);
            reader.machines();
            reader.pools();
            reader.others();
            reader.documents();
        }
        return new HostContents(things);
    }

    static String steady(String text) {
        return VARYING.matcher(text).replaceAll("*");
    }

    /** What is only in one of the two, or is not the same in both. */
    List<Thing> differences(HostContents other) {
        return Stream.concat(things.keySet().stream(), other.things.keySet().stream())
                .distinct()
                .filter(thing -> !Objects.equals(things.get(thing), other.things.get(thing)))
                .toList();
    }

    private record Reader(TestHost host, Map<Thing, String> things) {
        void machines() {
            for (Domain domain : new Domains(host.driver).list().join()) {
                DomainRef ref = Refs.to(domain);
                Documents documents =
                        new Editing(host.driver).read(domain, true).join();
                put(
                        domain.name(),
                        "state",
                        domain.state() + " autostart=" + domain.autostart() + " saved=" + domain.managedSave());
                documents.saved().ifPresent(xml -> put(domain.name(), "definition", xml));
                documents.live().ifPresent(xml -> put(domain.name(), "running configuration", xml));
                all(new ListSnapshots(ref))
                        .forEach(snapshot -> put(
                                snapshot.name(),
                                "snapshot of " + domain.name(),
                                host.ask(new SnapshotGetXml(snapshot, 0))));
                all(new ListCheckpoints(ref, 0))
                        .forEach(checkpoint -> put(
                                checkpoint.name(),
                                "checkpoint of " + domain.name(),
                                host.ask(new CheckpointGetXml(checkpoint, 0))));
            }
        }

        void pools() {
            for (PoolDetails pool : new Pools(host.driver).list().join()) {
                put(pool.name(), "pool state", pool.state().toString());
                put(
                        pool.name(),
                        "pool",
                        new HostObjects(host.driver).xml(pool.object()).join());
                if (pool.state().active()) {
                    host.ask(new PoolRefresh(new PoolRef(pool.name(), pool.uuid())));
                    Volumes volumes = new Volumes(host.driver);
                    volumes.describe(volumes.list(pool).join())
                            .join()
                            .forEach(volume -> put(
                                    volume.name(),
                                    "volume in " + pool.name(),
                                    volume.format() + " " + volume.size().capacity() + " on " + volume.backing()));
                }
            }
        }

        // A session daemon has no networks, and no lab daemon may touch the machine's own interfaces.
        void others() {
            if (host.daemon().isPresent()) {
                return;
            }
            for (VirtualNetwork network : new Networks(host.driver).list().join()) {
                NetworkRef ref = new NetworkRef(network.name(), network.uuid());
                put(network.name(), "network state", network.state().toString());
                put(network.name(), "network", host.ask(new NetworkGetXml(ref, 1)));
                put(network.name(), "running network", host.ask(new NetworkGetXml(ref, 0)));
            }
        }

        void documents() {
            if (host.daemon().isPresent()) {
                return;
            }
            HostObjects objects = new HostObjects(host.driver);
            for (HostObject.Kind kind :
                    List.of(HostObject.Kind.INTERFACE, HostObject.Kind.FILTER, HostObject.Kind.BINDING)) {
                objects.list(kind)
                        .join()
                        .forEach(object -> put(
                                object.name(),
                                Words.of(kind),
                                objects.state(object).join() + "\n"
                                        + objects.xml(object).join()));
            }
            for (Secret secret : new Secrets(host.driver).list().join()) {
                put(secret.label(), "secret", objects.xml(secret.object()).join());
                put(
                        secret.label(),
                        "value",
                        Futures.orElse(
                                        new Secrets(host.driver)
                                                .value(secret.object())
                                                .thenApply(value -> Arrays.toString(value.bytes())),
                                        refusal -> true,
                                        "")
                                .join());
            }
            new NodeDevices(host.driver).list().join().forEach(device -> put(device.name(), "device", device.driver()));
        }

        private <T> List<T> all(Call<List<T>> listing) {
            return Futures.orElse(host.driver.call(listing), LibvirtException::isUnsupported, List.<T>of())
                    .join();
        }

        private void put(String name, String aspect, String value) {
            things.put(new Thing(host.host().name(), steady(name), aspect), steady(value));
        }
    }
}
