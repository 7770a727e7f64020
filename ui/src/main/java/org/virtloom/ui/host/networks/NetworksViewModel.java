package org.virtloom.ui.host.networks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.connection.query.NetworkQueries;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.network.AddressPlan;
import org.virtloom.model.network.Attachment;
import org.virtloom.model.network.HostInterface;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectCommands;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.kit.Tone;

/** A host's virtual networks, and what can be done with them as a whole. */
public final class NetworksViewModel {
    /** A network, and whatever has addresses that overlap with it. */
    public record Row(VirtualNetwork network, List<String> overlaps) {
        ObjectState state() {
            return network.state();
        }
    }

    private static final String TEMPLATE = """
            <network>
              <name>new-network</name>
              <forward mode='bridge'>
                <interface dev='eth0'/>
              </forward>
            </network>
            """;

    private final HostScope scope;
    private final Loader<HostViewModel, List<VirtualNetwork>> networks;
    // Read separately, since each interface takes its own round trip.
    private final Loader<HostViewModel, List<HostInterface>> interfaces;
    private final ItemsViewModel<Row> table;
    private final ObservableValue<Optional<VirtualNetwork>> selected;

    public NetworksViewModel(HostScope scope) {
        this.scope = scope;
        scope.follow(HostQueries.Topic.NETWORKS);
        networks = scope.reading(NetworkQueries.networks());
        interfaces = scope.reading(NetworkQueries.interfacesIfOffered());
        table = new ItemsViewModel<Row>("networks", scope, row -> row.network().name())
                .selectingFirst()
                .column(
                        Messages.get("resources.name"),
                        150,
                        row -> row.network().name())
                .column(ObjectStateText.stateColumn(Row::state))
                .column(
                        Messages.get("networks.modeColumn"),
                        90,
                        row -> row.network().modeInWords().toString())
                .column(
                        Messages.get("networks.device"),
                        100,
                        row -> row.network().bridge())
                .column(ItemsViewModel.Column.text(
                                Messages.get("networks.addresses"), 400, NetworksViewModel::addresses)
                        .toned(row -> row.overlaps().isEmpty() ? Tone.NEUTRAL : Tone.WARNING))
                .column(ObjectStateText.autostartColumn(Row::state));
        selected = table.selected().map(row -> row.map(Row::network));
        networks.changed().changes().subscribe(unused -> showRows());
        interfaces.changed().listen(this::showRows);
        addActions();
    }

    public ItemsViewModel<Row> table() {
        return table;
    }

    HostScope scope() {
        return scope;
    }

    ObservableValue<Optional<VirtualNetwork>> selected() {
        return selected;
    }

    List<Attachment> attachments(VirtualNetwork network) {
        Map<Domain, DomainOutline> outlines = new HashMap<>();
        scope.host()
                .machines()
                .forEach(machine -> machine.outline().ifPresent(outline -> outlines.put(machine.domain(), outline)));
        return Attachment.of(network, outlines);
    }

    private AddressPlan plan(List<HostInterface> known) {
        return new AddressPlan(networks.value().orElse(List.of()), known);
    }

    private void showRows() {
        AddressPlan plan = plan(interfaces.value().orElse(List.of()));
        table.show(
                plan.networks().stream()
                        .map(network -> new Row(network, plan.overlapping(network)))
                        .toList(),
                scope.blank(networks, Content.NETWORKS),
                Messages.get("networks.none"));
    }

    // The form proposes a subnet that no host interface uses, so it waits until the interfaces are read.
    private void askForNewNetwork() {
        Consumer<List<HostInterface>> open =
                known -> scope.prompts().fill(new NewNetworkForm(scope, plan(known)).form(table::select));
        interfaces
                .value()
                .ifPresentOrElse(
                        open, () -> scope.read(Text.of("networks.new"), NetworkQueries.interfacesIfOffered(), open));
    }

    private void addActions() {
        ObjectCommands<Row> commands = new ObjectCommands<>(
                scope, table, "network", row -> row.network().object(), Row::state);
        table.action(
                        ItemsViewModel.Look.ADD,
                        table.change("new-network", Messages.get("networks.new"), () -> "", this::askForNewNetwork))
                .action(ItemsViewModel.Look.START, commands.start())
                .action(ItemsViewModel.Look.STOP, commands.stop())
                .action(
                        ItemsViewModel.Look.XML,
                        commands.xml(row -> row.state().active() ? Messages.get("networks.xmlNote") : ""))
                .action(ItemsViewModel.Look.DELETE, commands.delete(row -> Text.of("networks.deleteText")))
                .action(ItemsViewModel.Look.MORE, commands.toggleAutostart())
                .action(ItemsViewModel.Look.MORE, commands.define(HostObject.Kind.NETWORK, () -> TEMPLATE));
    }

    private static String addresses(Row row) {
        String subnets = row.network().subnets().stream().map(Subnet::toString).collect(Collectors.joining(", "));
        return row.overlaps().isEmpty()
                ? subnets
                : Messages.get("networks.overlapsIn", subnets, Listing.of(row.overlaps()));
    }
}
