package org.virtloom.model.creation;

import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;

/**
 * The storage that can be deleted together with a machine.
 *
 * @param images those that it or its snapshots use, without firmware and kernels
 * @param others the host's storage as it will be without the machine
 */
public record OwnedStorage(List<String> images, StorageMap others) {
    /** Why an image cannot be deleted, even together with all the others; empty if it can. */
    public Text lock(String image) {
        return new Deletability(others, images).obstacle(image);
    }

    /** Checks whether exactly these images can be deleted together. */
    public Deletability deleting(Collection<String> together) {
        return new Deletability(others, together);
    }

    /** The virsh command that deletes an image. libvirt finds a volume only by its own path, or by pool and name. */
    public List<String> deleteCommand(String image) {
        return others.volume(image)
                .filter(volume -> !volume.path().equals(image) && !Pool.isTemporary(volume.pool()))
                .map(volume -> List.of("vol-delete", "--pool", volume.pool(), "--vol", volume.name()))
                .orElseGet(() -> List.of("vol-delete", "--vol", image));
    }

    public static OwnedStorage of(UUID domain, StorageMap host, Collection<String> bootFiles) {
        return new OwnedStorage(
                host.imagesOf(domain).stream()
                        .filter(image -> !bootFiles.contains(image))
                        .toList(),
                host.without(domain));
    }
}
