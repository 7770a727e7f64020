package org.virtloom.model.guest;

/** One IP address of the interface with a MAC address. */
public record GuestAddress(String mac, String address, Source source) {
    /** Where an address was read from, most reliable first. */
    public enum Source {
        AGENT,
        LEASE,
        ARP
    }
}
