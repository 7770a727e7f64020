package org.virtloom.connection.wire;

import java.util.Optional;
import java.util.UUID;

/** A libvirt call with its arguments. The records are generated from the table of calls. */
public interface Call<R> {
    int procedure();

    /** Whether a read-only connection is refused this call. */
    boolean writes();

    Pace pace();

    /** Empty for a call that the hypervisor's driver answers. */
    Optional<SecondaryDriver> secondaryDriver();

    /** The domain that it is about. */
    Optional<UUID> guest();

    void writeArguments(XdrWriter out);

    R readReply(XdrReader in) throws WireException;
}
