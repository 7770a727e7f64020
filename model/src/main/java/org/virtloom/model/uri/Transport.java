package org.virtloom.model.uri;

/** How a daemon is reached: the part of a URI's scheme after the plus sign. */
public enum Transport {
    UNIX,
    TCP,
    TLS,
    SSH,
    LIBSSH,
    LIBSSH2,
    EXT;

    public boolean isSsh() {
        return this == SSH || this == LIBSSH || this == LIBSSH2;
    }
}
