package org.virtloom.ui.host.devices;

import java.util.Optional;
import java.util.stream.Collectors;
import org.virtloom.connection.api.host.HostInterfaces;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.network.HostInterface;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostReading;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.host.items.XmlForms;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;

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
                .column(ObjectStateText.stateColumn(HostInterfacesViewModel::standing))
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
                HostReading.following(scope, driver -> new HostInterfaces(driver).list()),
                Messages.get("hostobjects.interfacesWord"),
                Messages.get("hostobjects.noInterfaces"));
        Command xml = table.onSelected(
                "interface-xml",
                Messages.get("resources.xml"),
                device -> "",
                device -> new XmlForms(scope)
                        .edit(
                                device.name(),
                                HostInterfaces.document(device),
                                "iface-define",
                                Messages.get("hostobjects.interfaceNote")));
        return table.opening(xml)
                .action(
                        ItemsViewModel.Look.ADD,
                        table.change(
                                "define-interface",
                                Messages.get("resources.fromXml"),
                                () -> "",
                                () -> new XmlForms(scope)
                                        .define(
                                                Messages.get("hostobjects.newInterface"),
                                                TEMPLATE,
                                                "iface-define",
                                                document -> table.all().stream()
                                                        .anyMatch(device -> document.attribute("name")
                                                                .equals(Optional.of(device.name()))),
                                                (driver, text) -> new HostInterfaces(driver).define(text))))
                .action(
                        ItemsViewModel.Look.START,
                        table.changeSelected(
                                "start-interface",
                                Messages.get("resources.start"),
                                device -> ObjectStateText.unlessStopped(standing(device)),
                                this::start))
                .action(
                        ItemsViewModel.Look.STOP,
                        table.changeSelected(
                                "stop-interface",
                                Messages.get("resources.stop"),
                                device -> ObjectStateText.unlessActive(standing(device)),
                                this::stop))
                .action(ItemsViewModel.Look.XML, xml)
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected(
                                "delete-interface",
                                Messages.get("resources.delete"),
                                device -> ObjectStateText.unlessStopped(standing(device)),
                                this::delete));
    }

    private static ObjectState standing(HostInterface device) {
        return new ObjectState(device.active(), true, false);
    }

    private void start(HostInterface device) {
        scope.run(
                HostJob.of(
                        Messages.get("hostobjects.startInterface", device.name()),
                        Messages.get("resources.started"),
                        "iface-start",
                        device.name()),
                driver -> new HostInterfaces(driver).start(device));
    }

    private void stop(HostInterface device) {
        String title = Messages.get("hostobjects.stopInterface", device.name());
        scope.prompts()
                .confirm(
                        new Prompts.Question(
                                title + "?",
                                Messages.get("hostobjects.stopInterfaceText"),
                                Messages.get("resources.stop")),
                        () -> scope.run(
                                HostJob.of(
                                        title, Messages.get("resources.stoppedDone"), "iface-destroy", device.name()),
                                driver -> new HostInterfaces(driver).stop(device)));
    }

    private void delete(HostInterface device) {
        String title = Messages.get("hostobjects.deleteInterface", device.name());
        scope.prompts()
                .confirm(
                        new Prompts.Question(
                                title + "?",
                                Messages.get("hostobjects.deleteInterfaceText"),
                                Messages.get("resources.deleteButton")),
                        () -> scope.run(
                                HostJob.of(title, Messages.get("resources.deleted"), "iface-undefine", device.name()),
                                driver -> new HostInterfaces(driver).delete(device)));
    }
}
