package org.virtloom.model.network;

import org.virtloom.model.text.Messages;

/** How a network's traffic leaves the host. */
public enum NetworkMode {
    NAT,
    ROUTE,
    ISOLATED,
    OPEN,
    BRIDGE;

    public String words() {
        return Messages.of("networks.mode", this);
    }
}
