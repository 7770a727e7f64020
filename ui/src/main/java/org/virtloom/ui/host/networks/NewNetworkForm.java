package org.virtloom.ui.host.networks;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.network.CreateNetwork;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.network.AddressPlan;
import org.virtloom.model.network.HostInterface;
import org.virtloom.model.network.NetworkMode;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that defines and starts a network. */
final class NewNetworkForm {
    private final HostScope scope;
    private final AddressPlan taken;
    private final Field name;
    private final Field mode = Inputs.choice(
            "mode",
            Messages.get("networks.modeColumn"),
            List.of(NetworkMode.values()),
            kind -> Messages.of("networks.modeText", kind));
    private final ObservableValue<Boolean> addressed = mode.isAnyOf("BRIDGE").map(bridge -> !bridge);
    private final Field bridge = new Field("bridge", Messages.get("networks.bridge"), Field.Kind.SUGGESTION, "")
            .required()
            .shownWhen(mode.isAnyOf("BRIDGE"));
    private final Field forward = new Field("forward", Messages.get("networks.forwardTo"), Field.Kind.SUGGESTION, "")
            .hint(Messages.get("networks.anyInterface"))
            .shownWhen(mode.isAnyOf("NAT", "ROUTE"));
    private final Field ipv4;
    private final Field ipv6;
    private final Field overlap = Inputs.flag("overlap", Messages.get("networks.allowOverlap"), false);
    private final Field dhcp =
            Inputs.flag("dhcp", Messages.get("networks.dhcp"), true).shownWhen(addressed);
    private final Field domain = Inputs.text("domain", Messages.get("networks.domain"), "")
            .hint(Messages.get("networks.optional"))
            .check(EntryForm::checkDnsName)
            .shownWhen(addressed);
    private final Field start = Inputs.flag("start", Messages.get("networks.startNow"), true);
    private final Field autostart = Inputs.autostart();

    NewNetworkForm(HostScope scope, AddressPlan taken) {
        this.scope = scope;
        this.taken = taken;
        name = Inputs.name(
                "",
                text -> taken.networks().stream()
                        .anyMatch(network -> network.name().equals(text)));
        ipv4 = subnetField("ipv4", Messages.get("networks.ipv4"), taken.suggestion(), false)
                .hint(Messages.get("networks.optional"));
        ipv6 = subnetField("ipv6", Messages.get("networks.ipv6"), "", true).hint(Messages.get("networks.ipv6Hint"));
        ipv4.check(text -> Inputs.require(
                mode.text().equals("ISOLATED")
                        || !text.isBlank()
                        || !ipv6.text().isBlank(),
                Text.of("networks.needsAddresses")));
        overlap.shownWhen(Bindings.createBooleanBinding(this::overlaps, ipv4.value(), ipv6.value(), addressed));
        bridge.offer(interfaces(device -> device.type().equals("bridge")));
        forward.offer(interfaces(device -> !device.name().equals("lo")));
    }

    FormViewModel form(Consumer<String> created) {
        return new FormViewModel(
                Messages.get("networks.newTitle"),
                "",
                Messages.get("resources.create"),
                List.of(name, mode, bridge, forward, ipv4, ipv6, overlap, dhcp, domain, start, autostart),
                () -> {
                    NewNetwork network = new NewNetwork(
                            name.text(),
                            NetworkMode.valueOf(mode.text()),
                            Inputs.entered(bridge) + Inputs.entered(forward),
                            subnets(),
                            dhcp.isOn(),
                            Inputs.entered(domain));
                    return scope.submit(
                            new CreateNetwork(scope.connection(), network, start.isOn(), autostart.isOn()),
                            overlap.isOn() ? Accepted.ids(Set.of(CreateNetwork.OVERLAP)) : Accepted.NONE,
                            () -> created.accept(network.name()));
                });
    }

    private List<Field.Choice> interfaces(Predicate<HostInterface> wanted) {
        return taken.interfaces().stream()
                .filter(wanted)
                .map(device -> Field.Choice.of(device.name()))
                .toList();
    }

    private Field subnetField(String id, String label, String initial, boolean v6) {
        return Inputs.text(id, label, initial).shownWhen(addressed).check(text -> {
            if (!text.isBlank()) {
                Subnet subnet = Subnet.parse(text, v6);
                // dnsmasq sends router advertisements only for /64 prefixes.
                Inputs.require(!v6 || subnet.prefix() == 64, Text.of("networks.prefix64"));
                List<String> others = taken.overlapping(subnet);
                Inputs.require(others.isEmpty() || overlap.isOn(), Text.of("networks.overlaps", Listing.of(others)));
            }
        });
    }

    private List<Subnet> subnets() throws InputException {
        List<Subnet> subnets = new ArrayList<>();
        for (Field field : List.of(ipv4, ipv6)) {
            if (!Inputs.entered(field).isEmpty()) {
                subnets.add(Subnet.parse(field.text(), field.equals(ipv6)));
            }
        }
        return subnets;
    }

    private boolean overlaps() {
        try {
            return subnets().stream()
                    .anyMatch(subnet -> !taken.overlapping(subnet).isEmpty());
        } catch (InputException unfinished) {
            return false;
        }
    }
}
