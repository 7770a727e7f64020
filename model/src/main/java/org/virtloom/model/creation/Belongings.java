package org.virtloom.model.creation;

import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.StorageMap;

/**
 * What goes with a machine when it is deleted, and what can.
 *
 * @param images those that it or its snapshots use, without firmware and kernels
 * @param others the host's storage as it will be without the machine
 */
public record Belongings(List<String> images, StorageMap others) {
    /** Why an image cannot go, even with all the others; empty when it can. */
    public String lock(String image) {
        return new Deletability(others, images).obstacle(image);
    }

    /** Why an image cannot go with just these. */
    public String obstacle(String image, Collection<String> together) {
        return new Deletability(others, together).obstacle(image);
    }

    public static Belongings of(UUID domain, StorageMap host, Collection<String> bootFiles) {
        return new Belongings(
                host.imagesOf(domain).stream()
                        .filter(image -> !bootFiles.contains(image))
                        .toList(),
                host.without(domain));
    }
}
