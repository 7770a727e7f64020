package org.virtloom.connection.simulator.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.calls.DhcpLease;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.ListPorts;
import org.virtloom.connection.calls.NetworkDefine;
import org.virtloom.connection.calls.NetworkGetLeases;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkLifecycleEvent;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.NetworkSetAutostart;
import org.virtloom.connection.calls.NetworkStart;
import org.virtloom.connection.calls.NetworkStop;
import org.virtloom.connection.calls.NetworkUndefine;
import org.virtloom.connection.calls.NetworkUpdate;
import org.virtloom.connection.calls.PortGetXml;
import org.virtloom.connection.calls.PortRef;
import org.virtloom.connection.calls.SubscribeToNetworks;
import org.virtloom.connection.calls.SupportsFeature;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.network.NetworkChange;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Simulates virtual networks. Each interface of a running machine has a port, and a lease where there is DHCP. */
public final class NetworkCalls {
    private static final int LIVE = 1;
    private static final int CONFIG = 2;
    private static final int SAVED_XML = 1;
    private static final long LEASE_SECONDS = 3600;

    private record Guest(DomainRef domain, DomainOutline.Nic nic) {
        UUID port() {
            return UUID.nameUUIDFromBytes((domain.uuid() + nic.mac()).getBytes(UTF_8));
        }
    }

    private NetworkCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(SupportsFeature.class, (host, call) -> call.feature() == Networks.UPDATE_HAS_CORRECT_ORDER);
        handlers.on(SubscribeToNetworks.class, (host, call) -> 0);
        handlers.on(
                ListNetworks.class,
                (host, call) -> host.resources
                        .matching(host.networks(), call.flags())
                        .map(NetworkCalls::ref)
                        .toList());
        handlers.on(NetworkGetXml.class, (host, call) -> {
            Definition network = network(host, call.network());
            return (call.flags() == SAVED_XML ? host.resources.saved.getOrDefault(network.uuid(), network) : network)
                    .xml()
                    .toTidyXml();
        });
        handlers.on(NetworkDefine.class, (host, call) -> define(host, Rules.parse(call.xml(), "network")));
        handlers.onCommand(
                NetworkStart.class, (host, call) -> change(host, call.network(), network -> start(host, network)));
        handlers.onCommand(
                NetworkStop.class,
                (host, call) -> change(host, call.network(), network -> host.resources.stop(host.networks(), network)));
        handlers.onCommand(
                NetworkUndefine.class,
                (host, call) ->
                        change(host, call.network(), network -> host.resources.undefine(host.networks(), network)));
        handlers.onCommand(
                NetworkSetAutostart.class,
                (host, call) -> host.resources.setAutostart(network(host, call.network()), call.autostart()));
        handlers.onCommand(NetworkUpdate.class, NetworkCalls::update);
        handlers.on(NetworkGetLeases.class, (host, call) -> leases(host, call.network()));
        handlers.on(
                ListPorts.class,
                (host, call) -> guests(host, call.network())
                        .map(guest -> new PortRef(call.network(), guest.port()))
                        .toList());
        handlers.on(PortGetXml.class, (host, call) -> port(host, call.port()));
    }

    /** The address that an interface gets: its static one, or else one made up from its MAC address. */
    public static Optional<String> addressOf(XmlElement network, String mac) {
        return network.child("ip", "dhcp").stream()
                .flatMap(dhcp -> dhcp.children("host").stream())
                .filter(entry -> entry.attribute("mac").equals(Optional.of(mac)))
                .flatMap(entry -> entry.attribute("ip").stream())
                .findFirst()
                .or(() -> network.childAttribute("ip", "address")
                        .map(gateway -> gateway.replaceFirst(
                                "\\d+$", Integer.toString(2 + Math.floorMod(mac.hashCode(), 250)))));
    }

    private static NetworkRef define(SimulatedHost host, XmlElement xml) {
        if (xml.child("bridge").isEmpty() && xml.child("ip").isPresent()) {
            Set<String> taken = host.networks().stream()
                    .map(network -> read(host, network).bridge())
                    .collect(Collectors.toSet());
            xml.add("bridge")
                    .setAttribute(
                            "name",
                            Stream.iterate(0, number -> number + 1)
                                    .map(number -> "virbr" + number)
                                    .filter(name -> !taken.contains(name))
                                    .findFirst()
                                    .orElseThrow());
        }
        NetworkRef ref = ref(host.resources.define(host.networks(), Definition.of(xml)));
        host.emit(new NetworkLifecycleEvent(ref));
        return ref;
    }

    private static void start(SimulatedHost host, Definition network) {
        List<Subnet> wanted = read(host, network).subnets();
        host.networks().stream()
                .map(other -> read(host, other))
                .filter(other -> other.state().active() && !other.uuid().equals(network.uuid()))
                .forEach(other -> Rules.require(
                        wanted.stream().noneMatch(other::overlaps),
                        ErrorCode.INTERNAL_ERROR,
                        "Network is already in use by interface " + other.bridge()));
        host.resources.start(network);
    }

    private static void update(SimulatedHost host, NetworkUpdate call) {
        Definition network = network(host, call.network());
        NetworkSection section = Stream.of(NetworkSection.values())
                .filter(known -> known.code() == call.section())
                .findFirst()
                .orElseThrow(() -> new LibvirtException(ErrorCode.OPERATION_UNSUPPORTED, "can't update this section"));
        NetworkChange.Verb verb = Stream.of(NetworkChange.Verb.values())
                .filter(known -> known.code() == call.command())
                .findFirst()
                .orElseThrow(() ->
                        new LibvirtException(ErrorCode.OPERATION_UNSUPPORTED, "unrecognized network update command"));
        NetworkEntry entry = NetworkEntry.of(
                section,
                section.isDhcp() ? Math.max(0, call.parentIndex()) : -1,
                Rules.parse(call.xml(), section.element()));
        Set<Definition> documents = new LinkedHashSet<>();
        if ((call.flags() & LIVE) != 0) {
            documents.add(host.resources.requireActive(network));
        }
        if ((call.flags() & CONFIG) != 0) {
            documents.add(host.resources.saved.getOrDefault(network.uuid(), network));
        }
        documents.forEach(document -> apply(document.xml(), verb, entry));
    }

    private static void apply(XmlElement network, NetworkChange.Verb verb, NetworkEntry entry) {
        NetworkSection section = entry.section();
        Rules.require(
                entry.block() < network.children("ip").size(),
                "couldn't update dhcp host entry - no <ip> element found");
        Rules.require(
                verb != NetworkChange.Verb.MODIFY
                        || section == NetworkSection.IP_DHCP_HOST
                        || section == NetworkSection.PORTGROUP,
                ErrorCode.OPERATION_UNSUPPORTED,
                "these entries cannot be modified, only added or deleted");
        XmlElement holder = section.holderIn(network, entry.block());
        List<XmlElement> before = holder.children(section.element());
        Optional<XmlElement> match = before.stream()
                .filter(other -> entry.clashesWith(NetworkEntry.of(section, entry.block(), other)))
                .findFirst();
        boolean adds = verb == NetworkChange.Verb.ADD_FIRST || verb == NetworkChange.Verb.ADD_LAST;
        Rules.require(
                adds == match.isEmpty(),
                adds ? "there is an existing entry that matches" : "couldn't locate a matching entry");
        switch (verb) {
            case MODIFY -> match.orElseThrow().replaceWith(entry.element());
            case DELETE -> match.orElseThrow().remove();
            case ADD_LAST -> holder.addCopy(entry.element());
            case ADD_FIRST -> {
                Stream.concat(Stream.of(entry.element()), before.stream()).forEach(holder::addCopy);
                before.forEach(XmlElement::remove);
            }
        }
    }

    private static List<DhcpLease> leases(SimulatedHost host, NetworkRef ref) {
        XmlElement xml = network(host, ref).xml();
        long expires = host.clock.now().getEpochSecond() / LEASE_SECONDS * LEASE_SECONDS + 2 * LEASE_SECONDS;
        return guests(host, ref)
                .filter(guest -> xml.child("ip", "dhcp").isPresent())
                .flatMap(guest -> addressOf(xml, guest.nic().mac())
                        .map(address -> new DhcpLease(
                                expires,
                                guest.nic().mac(),
                                address,
                                guest.domain().name(),
                                null))
                        .stream())
                .toList();
    }

    private static String port(SimulatedHost host, PortRef ref) {
        Guest guest = guests(host, ref.network())
                .filter(each -> each.port().equals(ref.uuid()))
                .findFirst()
                .orElseThrow(
                        () -> new LibvirtException(ErrorCode.NO_NETWORK_PORT, "no port has the UUID " + ref.uuid()));
        XmlElement port = XmlParser.newElement("networkport");
        new XmlPath("owner/name").set(port, guest.domain().name());
        new XmlPath("mac/@address").set(port, guest.nic().mac());
        new XmlPath("plug/@bridge")
                .set(port, read(host, network(host, ref.network())).bridge());
        return port.toXml();
    }

    private static Stream<Guest> guests(SimulatedHost host, NetworkRef network) {
        return host.domains().stream()
                .filter(SimulatedDomain::isActive)
                .flatMap(domain -> DomainOutline.of(domain.xml(false)).interfaces().stream()
                        .filter(nic ->
                                nic.type().equals("network") && nic.source().equals(network.name()))
                        .map(nic -> new Guest(domain.ref(), nic)));
    }

    private static void change(SimulatedHost host, NetworkRef ref, Consumer<Definition> change) {
        change.accept(network(host, ref));
        host.emit(new NetworkLifecycleEvent(ref));
    }

    private static VirtualNetwork read(SimulatedHost host, Definition network) {
        return VirtualNetwork.of(network.uuid(), host.resources.state(network), network.xml());
    }

    private static Definition network(SimulatedHost host, NetworkRef ref) {
        return host.networks().stream()
                .filter(network -> network.uuid().equals(ref.uuid()))
                .findFirst()
                .orElseThrow(() -> new LibvirtException(ErrorCode.NO_NETWORK, "no network has the UUID " + ref.uuid()));
    }

    private static NetworkRef ref(Definition network) {
        return new NetworkRef(network.name(), network.uuid());
    }
}
