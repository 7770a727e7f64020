package org.virtloom.ui.host.devices;

import java.util.stream.Collectors;
import org.virtloom.connection.query.NetworkQueries;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.network.HostInterface;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectCommands;
import org.virtloom.ui.host.items.ObjectStateText;

/** A host's own network interfaces. */
public record HostInterfacesViewModel(HostScope scope) {
    private static final String TEMPLATE = """
        <interface type='bridge' name='br0'>
          <start mode='onboot'/>
          <protocol family='ipv4'><dhcp/></protocol>
          <bridge stp='off'>
            <interface type='ethernet' name='eth0'/>
          </bridge>
        </interface>
        """;

    public ItemsViewModel<HostInterface> table() {
        ItemsViewModel<HostInterface> table = new ItemsViewModel<>("host-interfaces", scope, HostInterface::name)
                .column(Messages.get("resources.name"), 150, HostInterface::name)
                .column(ObjectStateText.stateColumn(HostInterface::state))
                .column(Messages.get("storage.type"), 100, HostInterface::type)
                .column(Messages.get("hostobjects.link"), 90, HostInterface::link)
                .column(Messages.get("networks.mac"), 170, HostInterface::mac)
                .column(
                        Messages.get("networks.addresses"),
                        300,
                        device -> device.subnets().stream()
                                .map(subnet -> subnet.address() + "/" + subnet.prefix())
                                .collect(Collectors.joining(", ")));
        table.follow(
                scope.reading(NetworkQueries.interfaces()),
                Content.INTERFACES,
                Messages.get("hostobjects.noInterfaces"));
        ObjectCommands<HostInterface> commands =
                new ObjectCommands<>(scope, table, "interface", HostInterface::object, HostInterface::state);
        return table.action(ItemsViewModel.Look.ADD, commands.define(HostObject.Kind.INTERFACE, () -> TEMPLATE))
                .action(ItemsViewModel.Look.START, commands.start())
                .action(ItemsViewModel.Look.STOP, commands.stop())
                .action(ItemsViewModel.Look.XML, commands.xml(device -> Messages.get("hostobjects.interfaceNote")))
                .action(
                        ItemsViewModel.Look.DELETE,
                        commands.delete(device -> Text.of("hostobjects.deleteInterfaceText")));
    }
}
