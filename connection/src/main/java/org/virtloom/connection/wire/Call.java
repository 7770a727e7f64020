package org.virtloom.connection.wire;

import java.util.Optional;
import java.util.UUID;

/** A libvirt call with its arguments. The records are generated from the table of calls. */
public interface Call<R> {
    int procedure();

    /** Whether a read-only connection is refused this call. */
    boolean writes();

    /** Whether the daemon may work on it for long. */
    boolean slow();

    /** The domain whose process may keep it waiting. */
    Optional<UUID> guest();

    void writeArguments(XdrWriter out);

    R readReply(XdrReader in) throws WireException;
}
