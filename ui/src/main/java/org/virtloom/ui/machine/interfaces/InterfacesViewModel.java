package org.virtloom.ui.machine.interfaces;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.controlsfx.control.action.Action;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.guest.GuestAddress;
import org.virtloom.model.network.PortForward;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.devices.DeviceReadings;
import org.virtloom.ui.machine.devices.DeviceTab;
import org.virtloom.ui.machine.devices.DeviceTableViewModel;
import org.virtloom.ui.machine.devices.DeviceTableViewModel.Column;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.editing.Fact;
import org.virtloom.ui.machine.editing.SettingFacts;

/** The Interfaces tab. */
public final class InterfacesViewModel implements DeviceTab {
    private final DeviceTableViewModel table;
    private final Loader<MachineViewModel, List<GuestAddress>> addresses;

    public InterfacesViewModel(Editor editor, ObservableValue<Boolean> showing) {
        this(new DeviceTableViewModel(editor, device -> device.kind() == DeviceKind.INTERFACE), showing);
    }

    /** For the interfaces in a table that holds other devices too. */
    public InterfacesViewModel(DeviceTableViewModel table, ObservableValue<Boolean> showing) {
        this.table = table;
        addresses = DeviceReadings.of(table, showing, shown -> {
            // A paused guest's agent would keep the call waiting.
            boolean askAgent = table.machine()
                    .filter(machine -> !machine.host().isReadOnly()
                            && machine.domain().state().isExecuting())
                    .flatMap(MachineViewModel::outline)
                    .filter(outline -> outline.agent() == DomainOutline.Agent.CONNECTED)
                    .isPresent();
            return MachineQueries.addresses(shown.domain(), askAgent);
        });
    }

    @Override
    public DeviceTableViewModel table() {
        return table;
    }

    @Override
    public List<Column> columns() {
        return List.of(
                new Column(
                        Messages.get("setting.MAC"),
                        170,
                        false,
                        nic -> nic.shown().summary()),
                new Column(
                        Messages.get("disks.source"),
                        130,
                        false,
                        nic -> source(DomainOutline.nic(nic.shown().xml()))),
                new Column(
                        Messages.get("setting.NIC_MODEL"),
                        70,
                        false,
                        nic -> DeviceSetting.NIC_MODEL.read(nic.shown().xml())),
                new Column(
                        Messages.get("interfaces.link"),
                        60,
                        false,
                        nic -> isDown(nic) ? Messages.get("interfaces.down") : Messages.get("interfaces.up")),
                new Column(
                        Messages.get("interfaces.addresses"),
                        140,
                        false,
                        nic -> addressesOf(nic)
                                .map(GuestAddress::address)
                                .findFirst()
                                .orElse(Units.noData())),
                new Column(
                        Messages.get("interfaces.received"),
                        92,
                        true,
                        nic -> Units.bytesPerSecond(table.figure(nic, Metric.NETWORK_RECEIVED_BYTES))),
                new Column(
                        Messages.get("interfaces.sent"),
                        92,
                        true,
                        nic -> Units.bytesPerSecond(table.figure(nic, Metric.NETWORK_SENT_BYTES))),
                new Column(
                        Messages.get("interfaces.errors"),
                        70,
                        true,
                        nic -> count(table.figure(nic, Metric.NETWORK_RECEIVE_ERRORS, Metric.NETWORK_SEND_ERRORS))),
                new Column(
                        Messages.get("interfaces.drops"),
                        70,
                        true,
                        nic -> count(table.figure(nic, Metric.NETWORK_RECEIVE_DROPS, Metric.NETWORK_SEND_DROPS))));
    }

    @Override
    public List<String> spareColumns() {
        return List.of(
                Messages.get("setting.NIC_MODEL"),
                Messages.get("interfaces.drops"),
                Messages.get("interfaces.errors"),
                Messages.get("interfaces.sent"),
                Messages.get("interfaces.received"),
                Messages.get("disks.source"));
    }

    @Override
    public String summary(DevicePair nic) {
        DomainOutline.Nic outline = DomainOutline.nic(nic.shown().xml());
        return outline.source().isEmpty() ? Messages.keyword(outline.type()) : outline.source();
    }

    @Override
    public List<Fact> facts(DevicePair nic) {
        String known = addressesOf(nic).map(GuestAddress::address).collect(Collectors.joining("\n"));
        return Stream.concat(
                        Stream.of(new Fact(Messages.get("interfaces.addresses"), known))
                                .filter(unused -> !known.isEmpty()),
                        forwards(nic).stream())
                .toList();
    }

    @Override
    public List<Command> additions() {
        return List.of(add());
    }

    public Command add() {
        Editor editor = table.editor();
        return new Command(
                "add-interface",
                Messages.get("interfaces.add"),
                editor.config().derive(editor::obstacle),
                () -> editor.open(ChoiceQueries.NETWORKS, InterfaceDrafts::add));
    }

    @Override
    public List<Action> actions() {
        Editor editor = table.editor();
        Command forward = table.onSelected(
                "forward-port",
                Messages.get("interfaces.forward.add"),
                nic -> PortForward.isPossibleOn(nic.saved().orElse(nic.shown()))
                        ? ""
                        : Messages.get("interfaces.forward.notUser"),
                nic -> editor.open(context -> ForwardDrafts.add(context, nic)));
        Command unforward = table.onSelected(
                "remove-forwards",
                Messages.get("interfaces.forward.remove"),
                nic -> PortForward.allOf(nic.saved().orElse(nic.shown()).xml()).isEmpty()
                        ? Messages.get("interfaces.forward.none")
                        : "",
                nic -> editor.open(context -> ForwardDrafts.remove(context, nic)));
        return List.of(
                new Action(
                        table.edit(nic -> editor.open(
                                ChoiceQueries.NETWORKS,
                                (context, networks) -> InterfaceDrafts.edit(context, nic, networks))),
                        Look.EDIT),
                new Action(forward, Look.FORWARD, PortForward::isPossibleOn),
                new Action(unforward, Look.UNFORWARD, PortForward::isPossibleOn),
                new Action(link("link-down", Messages.get("interfaces.takeDown"), true), Look.EJECT),
                new Action(link("link-up", Messages.get("interfaces.bringUp"), false), Look.LINK),
                new Action(table.limit(), Look.LIMIT),
                new Action(table.remove(), Look.REMOVE));
    }

    @Override
    public String emptyText() {
        return Messages.get("performance.noInterfaces");
    }

    @Override
    public String detail(DevicePair nic) {
        String known = addressesOf(nic)
                .map(address -> Messages.of("interfaces.from", address.source(), address.address()))
                .collect(Collectors.joining("  ·  "));
        Stream<String> forwards = forwards(nic).stream()
                .map(fact -> Messages.get(
                        "edit.formTitle",
                        fact.caption(),
                        (fact.value() + "\n" + fact.next()).strip().replace("\n", "  ·  ")));
        return Stream.of(Stream.of(known), forwards, Stream.of(table.settingsOf(nic)))
                .flatMap(Function.identity())
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private static List<Fact> forwards(DevicePair nic) {
        return SettingFacts.of(nic).forwards(PortForward::allOf);
    }

    private Command link(String id, String label, boolean down) {
        String already = down ? Messages.get("interfaces.alreadyDown") : Messages.get("interfaces.alreadyUp");
        return table.onSelected(
                id,
                label,
                nic -> isDown(nic) == down ? already : "",
                nic -> table.editor()
                        .applyNow(
                                Messages.get(
                                        "interfaces.linkJob", label, nic.shown().summary()),
                                Mutation.onDevice(
                                        nic.key(), xml -> DeviceSetting.LINK_DOWN.write(xml, down ? Setting.ON : ""))));
    }

    private Stream<GuestAddress> addressesOf(DevicePair nic) {
        return addresses.value().orElse(List.of()).stream()
                .filter(known -> known.mac().equalsIgnoreCase(nic.shown().summary()))
                .sorted(Comparator.comparing(known -> known.address().contains(":")));
    }

    private static String source(DomainOutline.Nic nic) {
        return (nic.type() + " " + nic.source()).strip();
    }

    private static boolean isDown(DevicePair nic) {
        return !DeviceSetting.LINK_DOWN.read(nic.shown().xml()).isEmpty();
    }

    private static String count(double total) {
        return Double.isNaN(total) ? Units.noData() : Units.number(total);
    }
}
