package org.virtloom.ui.fleet;

/**
 * What a page reads from a host. Each has its own sentences for loading, for a host that lacks it, and for a failure.
 */
public enum Content {
    POOLS,
    VOLUMES,
    NETWORKS,
    LEASES,
    PORTS,
    DEVICES,
    INTERFACES,
    FILTERS,
    BINDINGS,
    SECRETS,
    HOST_DETAILS,
    CAPABILITIES,
    BACKUPS
}
