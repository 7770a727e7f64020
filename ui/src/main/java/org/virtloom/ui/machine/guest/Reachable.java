package org.virtloom.ui.machine.guest;

import java.util.Comparator;
import java.util.List;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.guest.GuestAddress;
import org.virtloom.model.guest.SshLogin;
import org.virtloom.model.network.Ip;

/** An address of a running guest, with the interface that has it. */
public record Reachable(Ip address, DomainOutline.Nic nic) {
    /**
     * The addresses on the machine's own interfaces, the best first. A guest's agent also reports the addresses of its
     * containers.
     */
    public static List<Reachable> of(List<DomainOutline.Nic> interfaces, List<GuestAddress> known) {
        return interfaces.stream()
                .flatMap(nic ->
                        SshLogin.usable(known.stream()
                                        .filter(each -> each.mac().equalsIgnoreCase(nic.mac()))
                                        .toList())
                                .stream()
                                .map(ip -> new Reachable(ip, nic)))
                .sorted(Comparator.comparing(Reachable::isPrivateToGuest).thenComparing(each -> each.address.v6()))
                .toList();
    }

    /** A network that only points to a host bridge has the type {@code bridge} in the running XML. */
    public boolean isBehindHost() {
        return nic.type().equals("network");
    }

    public boolean isPrivateToGuest() {
        return nic.type().equals("user");
    }
}
