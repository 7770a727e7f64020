package org.virtloom.model.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.text.Words;

/** One update of a network, with the update that undoes it. */
public record NetworkChange(Verb verb, NetworkEntry entry, Optional<NetworkChange> undo) {
    /** In the order of libvirt's numbers, which start at 1. */
    public enum Verb {
        MODIFY,
        DELETE,
        ADD_LAST,
        ADD_FIRST;

        public int code() {
            return List.of(values()).indexOf(this) + 1;
        }

        public String word() {
            return Words.of(this).replace('_', '-');
        }
    }

    public static List<NetworkChange> add(NetworkEntry entry, boolean first) {
        return List.of(step(first ? Verb.ADD_FIRST : Verb.ADD_LAST, entry));
    }

    public static List<NetworkChange> delete(NetworkEntry entry) {
        return List.of(step(Verb.DELETE, entry));
    }

    /**
     * libvirt can modify only hosts and port groups, and finds them by the new XML. Other entries are deleted and
     * added.
     */
    public static List<NetworkChange> modify(VirtualNetwork network, NetworkEntry old, NetworkEntry updated) {
        String identity = switch (old.section()) {
            case IP_DHCP_HOST -> old.get("@mac").isEmpty() ? "@name" : "@mac";
            case PORTGROUP -> "@name";
            default -> "";
        };
        if (!identity.isEmpty()
                && old.block() == updated.block()
                && !old.get(identity).isEmpty()
                && old.get(identity).equals(updated.get(identity))) {
            return List.of(step(Verb.MODIFY, updated));
        }
        Verb add = network.entries(old.section()).indexOf(old) == 0 ? Verb.ADD_FIRST : Verb.ADD_LAST;
        return List.of(new NetworkChange(Verb.DELETE, old, Optional.of(step(add, old))), step(add, updated));
    }

    public List<String> virshCommand(VirtualNetwork network) {
        List<String> words = new ArrayList<>(List.of(
                "net-update",
                "--network",
                network.name(),
                verb.word(),
                entry.section().word(),
                entry.xml().replaceAll("\n\\s*", "")));
        if (entry.block() >= 0) {
            words.addAll(List.of("--parent-index", Integer.toString(entry.block())));
        }
        if (network.state().active()) {
            words.add("--live");
        }
        if (network.state().persistent()) {
            words.add("--config");
        }
        return words;
    }

    private static NetworkChange step(Verb verb, NetworkEntry entry) {
        return new NetworkChange(verb, entry, Optional.empty());
    }
}
