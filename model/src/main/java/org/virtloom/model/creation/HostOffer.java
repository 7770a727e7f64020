package org.virtloom.model.creation;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.Pool;

/** What a host has for a new machine. Without a platform, only a machine's XML will do. */
public record HostOffer(Optional<GuestPlatform> platform, List<Pool> pools, List<VirtualNetwork> networks) {}
