package org.virtloom.ui.host.networks;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.operation.network.UpdateNetwork;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.FormViewModel;

/** The tables of what can be changed in the selected network while it runs. */
record NetworkEntriesViewModel(NetworksViewModel networks) {
    ItemsViewModel<NetworkEntry> ranges() {
        return table("dhcp-ranges", Messages.get("networks.noRanges"), NetworkSection.IP_DHCP_RANGE)
                .column(Messages.get("networks.rangeStart"), 200, entry -> entry.get("@start"))
                .column(Messages.get("networks.rangeEnd"), 200, entry -> entry.get("@end"));
    }

    ItemsViewModel<NetworkEntry> staticHosts() {
        return table("static-hosts", Messages.get("networks.noStaticHosts"), NetworkSection.IP_DHCP_HOST)
                .column(Messages.get("networks.address"), 200, entry -> entry.get("@ip"))
                .column(Messages.get("networks.macOrClient"), 200, entry -> entry.get("@mac") + entry.get("@id"))
                .column(Messages.get("networks.hostName"), 200, entry -> entry.get("@name"));
    }

    ItemsViewModel<NetworkEntry> dnsRecords() {
        return table(
                        "dns-records",
                        Messages.get("networks.noRecords"),
                        NetworkSection.DNS_HOST,
                        NetworkSection.DNS_TXT,
                        NetworkSection.DNS_SRV)
                .column(Messages.get("resources.name"), 280, NetworkEntriesViewModel::recordName)
                .column(Messages.get("storage.type"), 110, entry -> Messages.of("networks.entry", entry.section()))
                .column(Messages.get("networks.value"), 280, NetworkEntriesViewModel::recordValue);
    }

    ItemsViewModel<NetworkEntry> portGroups() {
        return table("port-groups", Messages.get("networks.noGroups"), NetworkSection.PORTGROUP)
                .column(Messages.get("resources.name"), 200, entry -> entry.get("@name"))
                .column(
                        Messages.get("networks.isDefault"),
                        80,
                        entry -> ObjectStateText.yesOrNo(entry.get("@default").equals("yes")))
                .column(Messages.get("networks.vlan"), 80, entry -> entry.get("vlan/tag/@id"))
                .column(Messages.get("networks.inbound"), 170, entry -> entry.get("bandwidth/inbound/@average"))
                .column(Messages.get("networks.outbound"), 170, entry -> entry.get("bandwidth/outbound/@average"));
    }

    private ItemsViewModel<NetworkEntry> table(String id, String none, NetworkSection... sections) {
        ItemsViewModel<NetworkEntry> table = new ItemsViewModel<>(id, networks.scope(), NetworkEntry::xml);
        for (NetworkSection section : sections) {
            table.action(
                    ItemsViewModel.Look.ADD,
                    table.change(
                            "add-" + section.word(),
                            Messages.of("networks.add", section),
                            () -> section == NetworkSection.PORTGROUP
                                            || networks.selected()
                                                    .getValue()
                                                    .filter(network ->
                                                            !network.blocks().isEmpty())
                                                    .isPresent()
                                    ? ""
                                    : Messages.get("networks.noAddresses"),
                            () -> open(section, Optional.empty())));
        }
        Command edit = table.changeSelected(
                "edit-entry",
                Messages.get("networks.edit"),
                entry -> "",
                entry -> open(entry.section(), Optional.of(entry)));
        table.opening(edit)
                .action(ItemsViewModel.Look.EDIT, edit)
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected(
                                "delete-entry", Messages.get("resources.delete"), entry -> "", this::delete));
        networks.selected()
                .subscribe(network -> table.show(
                        network.stream()
                                .flatMap(found ->
                                        Stream.of(sections).flatMap(section -> found.entries(section).stream()))
                                .toList(),
                        Optional.empty(),
                        none));
        return table;
    }

    private void open(NetworkSection section, Optional<NetworkEntry> old) {
        networks.selected()
                .getValue()
                .ifPresent(network ->
                        networks.scope().prompts().fill(new EntryForm(network, section, old).form(networks.scope())));
    }

    private void delete(NetworkEntry entry) {
        String title = Messages.of("networks.deleteEntry", entry.section());
        networks.selected()
                .getValue()
                .ifPresent(network -> networks.scope()
                        .prompts()
                        .fill(new FormViewModel(
                                Messages.get("edit.formTitle", network.name(), title),
                                Messages.get("networks.deleteEntryText", entry.summary()),
                                Messages.get("resources.deleteButton"),
                                List.of(),
                                () -> networks.scope()
                                        .submit(
                                                UpdateNetwork.deleting(
                                                        networks.scope().connection(), network, entry),
                                                Accepted.NONE))));
    }

    private static String recordName(NetworkEntry entry) {
        return switch (entry.section()) {
            case DNS_HOST -> String.join(" ", entry.hostNames());
            case DNS_SRV ->
                ("_" + entry.get("@service") + "._" + entry.get("@protocol") + "." + entry.get("@domain"))
                        .replaceFirst("\\.$", "");
            default -> entry.get("@name");
        };
    }

    private static String recordValue(NetworkEntry entry) {
        return entry.section() == NetworkSection.DNS_SRV
                ? (entry.get("@target") + ":" + entry.get("@port")).replaceFirst(":$", "")
                : entry.get("@ip") + entry.get("@value");
    }
}
