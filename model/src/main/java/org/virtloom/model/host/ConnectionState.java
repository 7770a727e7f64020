package org.virtloom.model.host;

/** Where a connection stands. */
public enum ConnectionState {
    DISCONNECTED,
    CONNECTING,
    CONNECTED,
    /** It broke. The machines stay in view, and it is tried again unless the login was refused. */
    LOST,
    FAILED
}
