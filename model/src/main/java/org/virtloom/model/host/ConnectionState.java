package org.virtloom.model.host;

/** The state of a connection to a host. */
public enum ConnectionState {
    DISCONNECTED,
    CONNECTING,
    CONNECTED,
    /** The connection broke. Its machines stay visible, and Virtloom reconnects unless the login was refused. */
    LOST,
    FAILED
}
