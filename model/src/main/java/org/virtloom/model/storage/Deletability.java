package org.virtloom.model.storage;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;

/** Whether images can be deleted together without anything losing its data. */
public record Deletability(StorageMap storage, Collection<String> together) {
    /** Empty when nothing stands in the way. */
    public String obstacle(String image) {
        if (storage.volume(image).isEmpty()) {
            return storage.folderOf(image).isPresent()
                    ? Messages.get("blocks.delete.gone")
                    : Messages.get("blocks.delete.outOfReach");
        }
        List<String> users = users(image);
        if (!users.isEmpty()) {
            return Messages.get("blocks.delete.used", Listing.of(users));
        }
        List<String> unseen =
                storage.untraceable().stream().map(ImageUse::who).distinct().toList();
        return unseen.isEmpty() ? "" : Messages.get("blocks.delete.untraceable", Listing.of(unseen));
    }

    /** The machines, snapshots and other images that need an image. */
    public List<String> users(String image) {
        return Stream.concat(
                        storage.usersOf(image).stream().map(ImageUse::who),
                        storage.unattachedOverlaysOf(image).stream()
                                .map(Volume::path)
                                .filter(overlay ->
                                        together.stream().noneMatch(other -> storage.isSame(overlay, other))))
                .distinct()
                .toList();
    }
}
