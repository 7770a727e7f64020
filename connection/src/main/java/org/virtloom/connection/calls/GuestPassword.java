package org.virtloom.connection.calls;

import org.virtloom.connection.wire.XdrWriter;

/** A password on its way to a guest. It can be sent, but not printed or read back. */
public final class GuestPassword {
    private final String text;

    public GuestPassword(String text) {
        this.text = text;
    }

    void write(XdrWriter out) {
        out.writeString(text);
    }

    @Override
    public String toString() {
        return "***";
    }
}
