package org.virtloom.ui.shell.tray;

import java.util.Comparator;
import java.util.List;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;

/** What the tray's menu lists. */
public record TrayViewModel(FleetViewModel fleet) {
    private static final int MOST_LISTED = 20;

    List<HostViewModel> hosts() {
        return fleet.hosts().stream()
                .filter(host ->
                        !host.is(ConnectionState.DISCONNECTED) || host.entry().origin() != HostEntry.Origin.TEMPORARY)
                .toList();
    }

    /** By name. Where a menu has no room for all, those that run come first. */
    List<MachineViewModel> listed(HostViewModel host) {
        Comparator<MachineViewModel> byName = Comparator.comparing(MachineViewModel::name, NaturalOrder::compare);
        return host.machines().stream()
                .sorted(Comparator.comparing((MachineViewModel machine) ->
                                !machine.domain().state().isActive())
                        .thenComparing(byName))
                .limit(MOST_LISTED)
                .sorted(byName)
                .toList();
    }

    String label(MachineViewModel machine) {
        return Messages.get("tray.machine", machine.name(), machine.stateText().state());
    }

    Command connect(HostViewModel host) {
        return new Command(
                "connect",
                Messages.get("hosts.connect"),
                host.state().map(state -> state == ConnectionState.CONNECTING ? Messages.of("hosts.state", state) : ""),
                host::connect);
    }
}
