package org.virtloom.model.network;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.text.NaturalOrder;

/** An interface of a machine on a network. */
public record Attachment(String machine, DomainState state, String mac, String device) {

    /** A running machine's XML can name the network's bridge instead of the network. */
    public static List<Attachment> of(VirtualNetwork network, Map<Domain, DomainOutline> machines) {
        return machines.entrySet().stream()
                .flatMap(machine -> machine.getValue().interfaces().stream()
                        .filter(nic -> nic.source().equals(network.name())
                                || (nic.type().equals("bridge")
                                        && !network.blocks().isEmpty()
                                        && nic.source().equals(network.bridge())))
                        .map(nic -> new Attachment(
                                machine.getKey().name(), machine.getKey().state(), nic.mac(), nic.target())))
                .sorted(Comparator.comparing(Attachment::machine, NaturalOrder::compare))
                .toList();
    }
}
