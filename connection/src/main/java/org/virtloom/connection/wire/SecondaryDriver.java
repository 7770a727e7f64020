package org.virtloom.connection.wire;

/** libvirt's drivers beside the hypervisor's. On a modular host each runs in a daemon of its own. */
public enum SecondaryDriver {
    STORAGE,
    NETWORK,
    NODEDEV,
    INTERFACE,
    SECRET,
    NWFILTER
}
