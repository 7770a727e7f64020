package org.virtloom.connection.wire;

import java.io.IOException;

/** The peer sent something that libvirt's protocol does not allow. */
public final class WireException extends IOException {
    private static final long serialVersionUID = 1L;

    public WireException(String message) {
        super(message);
    }
}
