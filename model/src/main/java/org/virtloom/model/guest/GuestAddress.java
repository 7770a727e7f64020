package org.virtloom.model.guest;

/** One IP address of the interface with a MAC address. */
public record GuestAddress(String mac, String address, Source source) {
    /** Who knows of an address, most reliable first. */
    public enum Source {
        AGENT,
        LEASE,
        ARP
    }
}
