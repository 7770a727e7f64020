package org.virtloom.ui.host.networks;

import java.util.Comparator;
import java.util.List;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.fleet.HostViewModel;

/** An interface of a machine on a network. */
record Attachment(String machine, DomainState state, String mac, String device) {
    /** A running machine's XML can name the network's bridge instead of the network. */
    static List<Attachment> to(VirtualNetwork network, HostViewModel host) {
        return host.machines().stream()
                .flatMap(machine -> machine.outline().stream()
                        .flatMap(outline -> outline.interfaces().stream())
                        .filter(nic -> nic.source().equals(network.name())
                                || (nic.type().equals("bridge")
                                        && !network.blocks().isEmpty()
                                        && nic.source().equals(network.bridge())))
                        .map(nic ->
                                new Attachment(machine.name(), machine.domain().state(), nic.mac(), nic.target())))
                .sorted(Comparator.comparing(Attachment::machine, NaturalOrder::compare))
                .toList();
    }

    boolean running() {
        return state.isActive();
    }
}
