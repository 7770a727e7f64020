package org.virtloom.ui.host.devices;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.host.ChangeDevice;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.Command;

/** A host's devices, as a tree by their connections or by their IOMMU groups. */
public final class NodeDevicesViewModel {
    /** How the tree is arranged. */
    enum Arrangement {
        CONNECTION,
        IOMMU_GROUP
    }

    /** A device, or else the heading of a group. */
    record Branch(String key, String label, Optional<NodeDevice> device, List<Branch> children) {}

    final ObjectProperty<Arrangement> arrangement = new SimpleObjectProperty<>(Arrangement.CONNECTION);
    final ItemsViewModel<NodeDevice> table;
    private final HostScope scope;
    private final ObservableValue<List<Branch>> tree;

    public NodeDevicesViewModel(HostScope scope) {
        this.scope = scope;
        scope.follow(HostQueries.Topic.DEVICES);
        table = new ItemsViewModel<>("node-devices", scope, NodeDevice::name)
                .column(Messages.get("networks.device"), 380, NodeDevice::label)
                .column(Messages.get("resources.name"), 230, NodeDevice::name)
                .column(Messages.get("storage.type"), 100, NodeDevice::kind)
                .column(
                        Messages.get("hostobjects.driver"),
                        150,
                        device -> device.isDetached()
                                ? Messages.get("hostobjects.detachedDriver", device.driver())
                                : device.driver())
                .column(Messages.get("hostobjects.group"), 110, NodeDevice::iommuGroup);
        table.follow(scope.reading(HostQueries.devices()), Content.DEVICES, Messages.get("hostobjects.noDevices"));
        tree = Bindings.createObjectBinding(
                () -> arrangement.get() == Arrangement.CONNECTION
                        ? below(
                                "",
                                NodeDevice.byParent(table.all()),
                                Set.copyOf(table.rows().getValue()))
                        : groups(),
                table.rows(),
                arrangement);
    }

    ObservableValue<List<Branch>> tree() {
        return tree;
    }

    ObservableValue<String> emptyText() {
        return Bindings.createStringBinding(
                () -> table.rows().getValue().isEmpty()
                        ? table.emptyText().getValue()
                        : Messages.get("hostobjects.noGroups"),
                table.rows(),
                table.emptyText());
    }

    Command detach() {
        return table.changeSelected(
                "detach-device",
                Messages.get("hostobjects.detach"),
                device -> device.detachObstacle().toString(),
                device -> scope.confirm(
                        new ChangeDevice(scope.connection(), device.name(), true),
                        Messages.get("hostobjects.detachQuestion", device.label()),
                        Text.NONE,
                        Messages.get("hostobjects.detachButton")));
    }

    Command reattach() {
        return table.changeSelected(
                "reattach-device",
                Messages.get("hostobjects.reattach"),
                device -> device.reattachObstacle().toString(),
                device -> scope.run(new ChangeDevice(scope.connection(), device.name(), false)));
    }

    Command xml(Consumer<NodeDevice> show) {
        return table.onSelected("device-xml", Messages.get("resources.xml"), device -> "", show);
    }

    // A filter keeps the devices that match, and those that lead to them.
    private static List<Branch> below(String parent, Map<String, List<NodeDevice>> children, Set<NodeDevice> wanted) {
        return children.getOrDefault(parent, List.of()).stream()
                .map(device -> new Branch(
                        device.name(), device.label(), Optional.of(device), below(device.name(), children, wanted)))
                .filter(branch -> !branch.children().isEmpty()
                        || wanted.contains(branch.device().orElseThrow()))
                .toList();
    }

    private List<Branch> groups() {
        Map<String, List<Branch>> members = new TreeMap<>(NaturalOrder::compare);
        table.rows().getValue().stream()
                .filter(device -> !device.iommuGroup().isEmpty())
                .forEach(device -> members.computeIfAbsent(device.iommuGroup(), group -> new ArrayList<>())
                        .add(new Branch(device.name(), device.label(), Optional.of(device), List.of())));
        return members.entrySet().stream()
                .map(group -> new Branch(
                        "group " + group.getKey(),
                        Messages.get("hostobjects.groupNumber", group.getKey()),
                        Optional.empty(),
                        group.getValue()))
                .toList();
    }
}
