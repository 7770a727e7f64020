package org.virtloom.model.uri;

/** What carries an SSH connection to the daemon's socket: {@code virt-ssh-helper} ({@code native}) or netcat. */
public enum RemoteProxy {
    AUTO,
    NETCAT,
    NATIVE
}
