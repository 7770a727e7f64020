package org.virtloom.ui.machine.interfaces;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.PortForward;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.devices.DeviceDrafts;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** The forms that add and change a network interface. */
final class InterfaceDrafts {
    private InterfaceDrafts() {}

    static Draft add(EditContext context, List<VirtualNetwork> networks) {
        XmlElement template = context.defaults()
                .nic(networks.stream()
                        .filter(network -> network.state().active())
                        .map(VirtualNetwork::name)
                        .toList());
        return DeviceDrafts.add(context, template, fields(context, template, networks));
    }

    static Draft edit(EditContext context, DevicePair nic, List<VirtualNetwork> networks) {
        XmlElement present = DeviceDrafts.fresh(context, nic);
        SettingFields fields = fields(context, present, networks);
        Field type = fields.get(DeviceSetting.NIC_TYPE);
        boolean forwards = !PortForward.allOf(present).isEmpty();
        type.noting(type.value()
                .map(unused -> forwards && type.isChanged() ? Messages.get("interfaces.forward.lost") : ""));
        return new Draft(nic.shown().title()).device(nic.key(), fields);
    }

    private static SettingFields fields(EditContext context, XmlElement nic, List<VirtualNetwork> networks) {
        SettingFields fields = new SettingFields(context, nic, DeviceKind.INTERFACE.settings(context.kind()));
        fields.offerOnly(
                DeviceSetting.NIC_TYPE,
                type -> !type.equals("user") || context.kind().has(GuestKind.Feature.HARDWARE));
        fields.get(DeviceSetting.MAC).check(MacAddress::check);
        context.suggest(fields.get(DeviceSetting.HOST_INTERFACE), ChoiceQueries.HOST_INTERFACES);
        context.suggest(fields.get(DeviceSetting.FILTER), ChoiceQueries.FILTERS);

        Function<String, Optional<VirtualNetwork>> named = name ->
                networks.stream().filter(each -> each.name().equals(name)).findFirst();
        Field network = fields.get(DeviceSetting.NETWORK);
        network.offer(networks.stream()
                .map(VirtualNetwork::name)
                .sorted(NaturalOrder::compare)
                .map(Field.Choice::of)
                .toList());
        network.noting(network.value()
                .map(name -> name.isBlank()
                        ? ""
                        : named.apply(name)
                                .map(found -> found.state().active() ? "" : Messages.get("interfaces.networkStopped"))
                                .orElse(Messages.get("interfaces.noSuchNetwork"))));

        Field group = fields.get(DeviceSetting.PORT_GROUP);
        network.value()
                .subscribe(name -> group.offer(named.apply(name).stream()
                        .flatMap(found -> found.entries(NetworkSection.PORTGROUP).stream())
                        .map(entry -> Field.Choice.of(entry.get("@name")))
                        .toList()));
        network.value().subscribe((before, after) -> group.value().set(""));
        group.check(text -> Inputs.require(
                !group.isChanged() || text.isEmpty() || group.choices().contains(Field.Choice.of(text)),
                Text.of("interfaces.noSuchGroup", network.text(), text)));
        return fields;
    }
}
