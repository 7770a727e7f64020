package org.virtloom.ui.host.devices;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.network.Filters;
import org.virtloom.model.network.NetworkFilter;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostReading;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.XmlForms;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;

/** A host's network filters, and where they are at work. */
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
        table.follow(
                HostReading.following(scope, driver -> new Filters(driver).list()),
                Messages.get("hostobjects.filtersWord"),
                Messages.get("hostobjects.noFilters"));
        Command xml = table.onSelected(
                "filter-xml",
                Messages.get("resources.xml"),
                filter -> "",
                filter -> new XmlForms(scope)
                        .edit(
                                filter.name(),
                                Filters.document(filter),
                                "nwfilter-define",
                                Messages.get("hostobjects.filterNote")));
        return table.opening(xml)
                .action(
                        ItemsViewModel.Look.ADD,
                        table.change(
                                "define-filter",
                                Messages.get("resources.fromXml"),
                                () -> "",
                                () -> new XmlForms(scope)
                                        .define(
                                                Messages.get("hostobjects.newFilter"),
                                                FILTER,
                                                "nwfilter-define",
                                                document -> table.all().stream()
                                                        .anyMatch(filter -> document.attribute("name")
                                                                        .equals(Optional.of(filter.name()))
                                                                || XmlForms.hasUuid(document, filter.uuid())),
                                                (driver, text) -> new Filters(driver).define(text))))
                .action(ItemsViewModel.Look.XML, xml)
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected(
                                "delete-filter",
                                Messages.get("resources.delete"),
                                filter -> includers(filter, table.all()),
                                this::delete));
    }

    public ItemsViewModel<NetworkFilter.Binding> bindings() {
        ItemsViewModel<NetworkFilter.Binding> table = new ItemsViewModel<>(
                        "bindings", scope, NetworkFilter.Binding::device)
                .column(Messages.get("networks.device"), 130, NetworkFilter.Binding::device)
                .column(Messages.get("networks.machine"), 220, NetworkFilter.Binding::owner)
                .column(Messages.get("networks.mac"), 170, NetworkFilter.Binding::mac)
                .column(Messages.get("hostobjects.filter"), 240, NetworkFilter.Binding::filter);
        HostReading<List<NetworkFilter.Binding>> reading =
                HostReading.following(scope, driver -> new Filters(driver).bindings());
        scope.machinesRevision().subscribe((before, after) -> reading.reloadIfRead());
        table.follow(reading, Messages.get("hostobjects.bindingsWord"), Messages.get("hostobjects.noBindings"));
        Command xml = table.onSelected(
                "binding-xml",
                Messages.get("resources.xml"),
                binding -> "",
                binding -> new XmlForms(scope)
                        .edit(
                                binding.device(),
                                driver -> new Filters(driver).xml(binding),
                                (driver, seen, written) -> new Filters(driver).rebind(binding, seen, written),
                                List.of(
                                        List.of("nwfilter-binding-delete", binding.device()),
                                        List.of("nwfilter-binding-create", "FILE")),
                                Messages.get("hostobjects.bindingNote")));
        return table.opening(xml)
                .action(
                        ItemsViewModel.Look.ADD,
                        table.change(
                                "define-binding",
                                Messages.get("resources.fromXml"),
                                () -> "",
                                () -> new XmlForms(scope)
                                        .define(
                                                Messages.get("hostobjects.newBinding"),
                                                BINDING,
                                                "nwfilter-binding-create",
                                                document -> table.all().stream()
                                                        .anyMatch(binding -> document.childAttribute("portdev", "name")
                                                                .equals(Optional.of(binding.device()))),
                                                (driver, text) -> new Filters(driver).bind(text))))
                .action(ItemsViewModel.Look.XML, xml)
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected(
                                "delete-binding", Messages.get("resources.delete"), binding -> "", this::unbind));
    }

    private static String includers(NetworkFilter filter, List<NetworkFilter> all) {
        List<String> names = all.stream()
                .filter(other -> other.includes().contains(filter.name()))
                .map(NetworkFilter::name)
                .toList();
        return names.isEmpty() ? "" : Messages.get("hostobjects.includedBy", Listing.of(names));
    }

    private void delete(NetworkFilter filter) {
        String title = Messages.get("hostobjects.deleteFilter", filter.name());
        scope.prompts()
                .confirm(
                        new Prompts.Question(
                                title + "?",
                                Messages.get("hostobjects.deleteFilterText"),
                                Messages.get("resources.deleteButton")),
                        () -> scope.run(
                                HostJob.of(
                                        title,
                                        Messages.get("resources.deleted"),
                                        "nwfilter-undefine",
                                        "--nwfilter",
                                        filter.name()),
                                driver -> new Filters(driver).delete(filter)));
    }

    private void unbind(NetworkFilter.Binding binding) {
        String title = Messages.get("hostobjects.deleteBinding", binding.device());
        scope.prompts()
                .confirm(
                        new Prompts.Question(
                                title + "?",
                                Messages.get("hostobjects.deleteBindingText", binding.owner()),
                                Messages.get("resources.deleteButton")),
                        () -> scope.run(
                                HostJob.of(
                                        title,
                                        Messages.get("resources.deleted"),
                                        "nwfilter-binding-delete",
                                        binding.device()),
                                driver -> new Filters(driver).unbind(binding)));
    }
}
