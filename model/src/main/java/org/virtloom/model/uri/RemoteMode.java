package org.virtloom.model.uri;

/**
 * Which local daemon to use: the modular one ({@code direct}), {@code libvirtd} ({@code legacy}), or whichever runs.
 */
public enum RemoteMode {
    AUTO,
    DIRECT,
    LEGACY
}
