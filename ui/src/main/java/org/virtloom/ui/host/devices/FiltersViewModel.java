package org.virtloom.ui.host.devices;

import java.util.List;
import org.virtloom.connection.query.NetworkQueries;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.network.NetworkFilter;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectCommands;

/** A host's network filters and their bindings. */
public record FiltersViewModel(HostScope scope) {
    private static final String FILTER = """
        <filter name='new-filter' chain='root'>
          <rule action='drop' direction='out' priority='500'>
            <tcp dstportstart='25'/>
          </rule>
        </filter>
        """;
    private static final String BINDING = """
        <filterbinding>
          <owner>
            <name>machine</name>
            <uuid>00000000-0000-0000-0000-000000000001</uuid>
          </owner>
          <portdev name='vnet0'/>
          <mac address='52:54:00:00:00:01'/>
          <filterref filter='clean-traffic'/>
        </filterbinding>
        """;

    public ItemsViewModel<NetworkFilter> filters() {
        ItemsViewModel<NetworkFilter> table = new ItemsViewModel<>("filters", scope, NetworkFilter::name)
                .column(Messages.get("resources.name"), 240, NetworkFilter::name)
                .column(Messages.get("hostobjects.chain"), 130, NetworkFilter::chain)
                .column(Messages.get("hostobjects.rules"), 70, filter -> Integer.toString(filter.rules()))
                .column(Messages.get("hostobjects.includes"), 420, filter -> String.join(", ", filter.includes()));
        table.follow(scope.reading(NetworkQueries.filters()), Content.FILTERS, Messages.get("hostobjects.noFilters"));
        ObjectCommands<NetworkFilter> commands = new ObjectCommands<>(scope, table, "filter", NetworkFilter::object);
        return table.action(ItemsViewModel.Look.ADD, commands.define(HostObject.Kind.FILTER, () -> FILTER))
                .action(ItemsViewModel.Look.XML, commands.xml(filter -> Messages.get("hostobjects.filterNote")))
                .action(
                        ItemsViewModel.Look.DELETE,
                        commands.delete(
                                filter -> NetworkFilter.deleteObstacle(filter.name(), table.all())
                                        .toString(),
                                filter -> Text.of("hostobjects.deleteFilterText")));
    }

    public ItemsViewModel<NetworkFilter.Binding> bindings() {
        ItemsViewModel<NetworkFilter.Binding> table = new ItemsViewModel<>(
                        "bindings", scope, NetworkFilter.Binding::device)
                .column(Messages.get("networks.device"), 130, NetworkFilter.Binding::device)
                .column(Messages.get("networks.machine"), 220, NetworkFilter.Binding::owner)
                .column(Messages.get("networks.mac"), 170, NetworkFilter.Binding::mac)
                .column(Messages.get("hostobjects.filter"), 240, NetworkFilter.Binding::filter);
        Loader<HostViewModel, List<NetworkFilter.Binding>> loader = scope.reading(NetworkQueries.bindings());
        scope.machinesRevision().subscribe((before, after) -> loader.value().ifPresent(unused -> loader.reload()));
        table.follow(loader, Content.BINDINGS, Messages.get("hostobjects.noBindings"));
        ObjectCommands<NetworkFilter.Binding> commands =
                new ObjectCommands<>(scope, table, "binding", NetworkFilter.Binding::object);
        return table.action(ItemsViewModel.Look.ADD, commands.define(HostObject.Kind.BINDING, () -> BINDING))
                .action(ItemsViewModel.Look.XML, commands.xml(binding -> Messages.get("hostobjects.bindingNote")))
                .action(
                        ItemsViewModel.Look.DELETE,
                        commands.delete(binding -> Text.of("hostobjects.deleteBindingText", binding.owner())));
    }
}
