package org.virtloom.ui.host.networks;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.operation.network.UpdateNetwork;
import org.virtloom.connection.query.NetworkQueries;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.network.Attachment;
import org.virtloom.model.network.Ip;
import org.virtloom.model.network.Lease;
import org.virtloom.model.network.NetworkPort;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.kit.Units;

/** The tables of the selected network's clients. libvirt sends no event for a lease, so they are polled. */
record NetworkClientsViewModel(NetworksViewModel networks) {
    /** A lease, its machine, and whether a static host has its address. */
    record LeaseRow(Lease lease, String machine, boolean isStatic) {}

    ItemsViewModel<LeaseRow> leases() {
        ItemsViewModel<LeaseRow> table = new ItemsViewModel<LeaseRow>(
                        "leases", networks.scope(), row -> row.lease().address())
                .column(
                        Messages.get("networks.address"),
                        190,
                        row -> row.lease().address())
                .column(Messages.get("networks.machine"), 160, LeaseRow::machine)
                .column(Messages.get("networks.mac"), 160, row -> row.lease().mac())
                .column(
                        Messages.get("networks.hostName"),
                        160,
                        row -> row.lease().hostName())
                .column(
                        Messages.get("networks.expires"),
                        170,
                        row -> row.lease().expiresSeconds() == 0
                                ? Messages.get("networks.never")
                                : Units.dateAndTime(row.lease().expiresSeconds() * 1000))
                .column(Messages.get("networks.static"), 70, row -> ObjectStateText.yesOrNo(row.isStatic()));
        table.action(
                ItemsViewModel.Look.PIN,
                table.changeSelected(
                        "make-static", Messages.get("networks.makeStatic"), this::staticObstacle, this::makeStatic));
        Loader<?, List<Lease>> leases = reading(NetworkQueries::leases);
        Runnable show = () -> table.show(
                networks.selected()
                        .getValue()
                        .map(network -> rows(network, leases.value().orElse(List.of())))
                        .orElse(List.of()),
                networks.scope().blank(leases, Content.LEASES),
                Messages.get("networks.noLeases"));
        leases.changed().listen(show);
        networks.selected().subscribe(unused -> show.run());
        return table;
    }

    ItemsViewModel<Attachment> machines() {
        ItemsViewModel<Attachment> table = new ItemsViewModel<Attachment>(
                        "attached", networks.scope(), nic -> nic.machine() + " " + nic.mac())
                .column(Messages.get("networks.machine"), 220, Attachment::machine)
                .column(
                        Messages.get("resources.state"),
                        120,
                        nic -> nic.state().words().toString())
                .column(Messages.get("networks.mac"), 170, Attachment::mac)
                .column(Messages.get("networks.device"), 120, Attachment::device);
        Runnable show = () -> table.show(
                networks.selected().getValue().map(networks::attachments).orElse(List.of()),
                Optional.empty(),
                Messages.get("networks.noMachines"));
        networks.scope().changed().listen(show);
        networks.selected().subscribe(unused -> show.run());
        return table;
    }

    ItemsViewModel<NetworkPort> ports() {
        ItemsViewModel<NetworkPort> table = new ItemsViewModel<NetworkPort>(
                        "ports", networks.scope(), port -> port.uuid().toString())
                .column(Messages.get("networks.machine"), 170, NetworkPort::owner)
                .column(Messages.get("networks.mac"), 160, NetworkPort::mac)
                .column(Messages.get("networks.device"), 110, NetworkPort::plug)
                .column(Messages.get("networks.group"), 130, NetworkPort::group)
                .column(Messages.get("resources.uuid"), 300, port -> port.uuid().toString());
        table.follow(reading(NetworkQueries::ports), Content.PORTS, Messages.get("networks.noPorts"));
        return table;
    }

    private <T> Loader<?, List<T>> reading(Function<VirtualNetwork, HostQuery<List<T>>> query) {
        HostScope scope = networks.scope();
        Loader<HostObject, List<T>> loader = scope.loader(subject -> networks.selected()
                .getValue()
                .filter(network -> network.state().active())
                .map(query)
                .orElseGet(() -> HostQuery.of(List.of())));
        Runnable refresh =
                () -> scope.refresh(loader, networks.selected().getValue().map(VirtualNetwork::object));
        scope.stale().listen(refresh);
        networks.selected().subscribe(unused -> refresh.run());
        scope.repeat(loader, Duration.ofSeconds(3));
        return loader;
    }

    private List<LeaseRow> rows(VirtualNetwork network, List<Lease> leases) {
        Map<String, String> machines = new HashMap<>();
        networks.attachments(network).forEach(nic -> machines.put(nic.mac().toLowerCase(Locale.ROOT), nic.machine()));
        Set<Optional<Ip>> fixed = network.entries(NetworkSection.IP_DHCP_HOST).stream()
                .map(entry -> Ip.read(entry.get("@ip")))
                .collect(Collectors.toSet());
        return leases.stream()
                .map(lease -> new LeaseRow(
                        lease,
                        machines.getOrDefault(lease.mac().toLowerCase(Locale.ROOT), ""),
                        fixed.contains(Ip.read(lease.address()))))
                .toList();
    }

    private String staticObstacle(LeaseRow row) {
        try {
            Optional<VirtualNetwork> network = networks.selected().getValue();
            if (network.isPresent()) {
                row.lease().asStaticHost(network.get());
            }
            return "";
        } catch (InputException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private void makeStatic(LeaseRow row) {
        VirtualNetwork network = networks.selected().getValue().orElseThrow();
        try {
            networks.scope()
                    .run(UpdateNetwork.adding(
                            networks.scope().connection(), network, row.lease().asStaticHost(network), false));
        } catch (InputException e) {
            throw new IllegalStateException("the command was enabled despite its obstacle", e);
        }
    }
}
