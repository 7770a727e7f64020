package org.virtloom.model.creation;

import java.util.Optional;
import org.virtloom.model.media.CloudSeed;

/**
 * All that the user has chosen for a new machine.
 *
 * @param pool where its volumes go; may be empty when it needs none
 * @param diskBytes the size of its empty disk or its overlay; 0 for none
 * @param seed the cloud-init settings for a cloud image
 */
public record MachineRequest(
        Origin origin,
        Hardware hardware,
        String pool,
        long diskBytes,
        Optional<CloudSeed> seed,
        Optional<Drivers> drivers) {
    /** A disc with drivers for Windows. With {@code virtio}, the disk and the network card use virtio and need them. */
    public record Drivers(Origin.Image disc, boolean virtio) {}
}
