package org.virtloom.model.network;

import org.virtloom.model.text.Text;

/** How a network's traffic leaves the host. */
public enum NetworkMode {
    NAT,
    ROUTE,
    ISOLATED,
    OPEN,
    BRIDGE;

    public Text words() {
        return Text.named("networks.mode", this);
    }
}
